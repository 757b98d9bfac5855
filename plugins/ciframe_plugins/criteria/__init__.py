"""What methods are judged by: the checks of `diagnose` and the metrics of `compare`."""
