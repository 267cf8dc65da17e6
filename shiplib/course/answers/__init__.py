"""The numerical answers to each chapter's exercises."""
