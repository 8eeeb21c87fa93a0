"""What is this statistic's distribution under this process?"""
