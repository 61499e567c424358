"""From findings to what people read: the scores, the reports, and the changes between vintages."""
