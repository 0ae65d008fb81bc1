"""From a download, folder or file to each student's Submission."""
