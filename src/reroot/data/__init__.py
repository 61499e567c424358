"""From raw bytes to panels: readers, providers, the vintage store and aggregation."""
