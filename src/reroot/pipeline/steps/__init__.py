"""What each rule of the workflow does, from the download to the reports."""
