# Esi is a made-up student: her scanner never gets out of a comment that has no line break after it.
def scan(text):
    tokens = []
    i = 0
    while i < len(text):
        start = i
        i += 1
        if text[start] == "%":
            while text[i : i + 1] != "\n":
                i += 1
        elif text[start].isalpha():
            while i < len(text) and (text[i].isalnum() or text[i] in "_-?"):
                i += 1
            tokens.append(text[start:i])
        elif text[start].isdigit() or (text[start] == "-" and text[i : i + 1].isdigit()):
            while text[i : i + 1].isdigit():
                i += 1
            tokens.append(int(text[start:i]))
        elif not text[start].isspace():
            tokens.append(text[start])
    return tokens
