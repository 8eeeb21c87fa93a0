"""What does this series show?"""
