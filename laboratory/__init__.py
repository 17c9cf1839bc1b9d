"""What every app needs: users and roles, the laboratory, jobs, numbers, and the common page and API parts."""
