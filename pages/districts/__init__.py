"""Where does aid go first?"""
