"""The district page's tabs, a file each."""
