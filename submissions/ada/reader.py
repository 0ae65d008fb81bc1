# Ada is a made-up student: a correct interpreter in three files, with the book's value classes.
import re

KEYWORDS = {"if", "then", "else", "let", "letrec", "in", "proc", "zero?", "true", "false"}
TOKEN = re.compile(r"%.*|-?[0-9]+|[^\W\d_][\w?-]*|\S")


class ParseError(Exception):
    pass


class Reader:
    """Recursive descent. A tree is a tuple that starts with its kind."""

    def __init__(self, source):
        self.tokens = [token for token in TOKEN.findall(source) if token[0] != "%"] + ["<end>"]
        self.at = 0

    def take(self):
        if self.at == len(self.tokens):
            raise ParseError("the program ends too soon")
        self.at += 1
        return self.tokens[self.at - 1]

    def expect(self, wanted):
        if (token := self.take()) != wanted:
            raise ParseError(f"expected {wanted}, found {token}")

    def after(self, token):
        self.expect(token)
        return self.expression()

    def until(self, closer, item):
        items = []
        while self.tokens[self.at] != closer:
            items.append(item())
        self.take()
        return items

    def name(self):
        token = self.take()
        if token in KEYWORDS or not token[0].isalpha():
            raise ParseError(f"expected a name, found {token}")
        return token

    def parameters(self):
        self.expect("(")
        return self.until(")", self.name)

    def expression(self):
        match token := self.take():
            case "true" | "false":
                return "bool", token == "true"
            case "-" | "zero?":
                tree = (token, self.after("("), self.after(",")) if token == "-" else (token, self.after("("))
                self.expect(")")
                return tree
            case "if":
                return "if", self.expression(), self.after("then"), self.after("else")
            case "let":
                return "let", self.until("in", lambda: (self.name(), self.after("="))), self.expression()
            case "letrec":
                procs = self.until("in", lambda: (self.name(), self.parameters(), self.after("=")))
                return "letrec", procs, self.expression()
            case "proc":
                return "proc", self.parameters(), self.expression()
            case "(":
                return "call", self.expression(), self.until(")", self.expression)
        if token.lstrip("-").isdigit():
            return "num", int(token)
        self.at -= 1
        return "var", self.name()


def read(source):
    reader = Reader(source)
    tree = reader.expression()
    reader.expect("<end>")
    return tree
