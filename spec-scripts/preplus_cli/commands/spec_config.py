"""x"""
def register(p): pass
def run(o): pass
