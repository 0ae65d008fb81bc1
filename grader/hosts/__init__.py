"""What each language of submissions needs: extensions, imports and a worker."""
