"""What the workflow runs: its settings, its plan of jobs, and the step behind each rule."""
