"""Runs and answers as a page or a workbook to hand over."""
