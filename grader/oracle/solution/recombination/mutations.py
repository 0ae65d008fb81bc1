"""The changes that make a new program of an old one. Each returns the new tree, or raises Inapplicable."""

from collections.abc import Callable

from grader.oracle.solution.recombination.editing import Editor, inserted, top_block
from grader.oracle.solution.syntax.scripts import Assign, Bind, Define, Show, Step
from grader.oracle.solution.syntax.trees import (
    ATOM,
    BLOCK,
    EXPRESSION,
    NAME,
    NUMBER,
    STATEMENT,
    Inapplicable,
    Node,
    atom,
    block,
    leaf,
)


def change_operand(edit: Editor) -> Node:
    site = edit.site(EXPRESSION, lambda site: site.node.form in ATOM.values() or not site.node.children)
    return edit.replaced(site, edit.operand(site.scope, site.slot))


def change_number(edit: Editor) -> Node:
    """Change a number to a boundary: 0, a negative number, or one that the program already has."""
    site = edit.site(NUMBER)
    return edit.replaced(
        site, edit.site(NUMBER).node if edit.random.chance(0.3) else leaf(NUMBER, edit.number())
    )


def change_operator(edit: Editor) -> Node:
    site = edit.pick([site for site in edit.sites if edit.corpus.siblings.get(site.node.form)])
    return edit.replaced(
        site, site.node._replace(form=edit.random.pick(edit.corpus.siblings[site.node.form]))
    )


def change_name(edit: Editor) -> Node:
    """Rename one occurrence."""
    return edit.replaced(edit.site(NAME), edit.site(NAME).node)


def merge_names(edit: Editor) -> Node:
    """Give two variables one name, so that one may shadow the other."""
    old, new = edit.site(NAME).node.text, edit.site(NAME).node.text
    return edit.tree.renamed(lambda name: new if name == old else name)


def swap_parts(edit: Editor) -> Node:
    site = edit.pick([site for site in edit.sites if len(site.node.children) > 1])
    children = list(site.node.children)
    one, other = edit.random.shuffled(range(len(children)))[:2]
    if children[one].kind != children[other].kind:
        raise Inapplicable
    children[one], children[other] = children[other], children[one]
    return edit.replaced(site, site.node._replace(children=tuple(children)))


def splice_expression(edit: Editor) -> Node:
    site = edit.expression()
    return edit.replaced(site, edit.borrowed(edit.part(EXPRESSION, site.slot), site.scope))


def build_expression(edit: Editor) -> Node:
    site = edit.expression()
    return edit.replaced(site, edit.built(edit.form(EXPRESSION), site.scope))


def wrap_expression(edit: Editor) -> Node:
    """Put an expression somewhere inside a borrowed or a new one."""
    site = edit.expression()
    if edit.random.chance(0.5):
        outer = edit.borrowed(edit.part(EXPRESSION, site.slot), site.scope)
    else:
        outer = edit.built(edit.form(EXPRESSION), site.scope)
    holes = [each for each in edit.scopes.sites(outer)[1:] if each.node.kind == EXPRESSION]
    picky = edit.corpus.language.picky
    hole = edit.pick([each for each in holes if (each.slot in picky) == (site.slot in picky)] or holes)
    return edit.replaced(site, outer.put(hole.path, edit.grouped(site.node, hole.slot)))


def repeat_expression(edit: Editor) -> Node:
    """Combine an expression with a variable or another of the program's own, before or after it."""
    site = edit.expression()
    visible = set(site.scope)
    own = [
        each.node
        for each in edit.sites
        if each.node.kind == EXPRESSION
        and len(each.node.children) > 1
        and each.node.size < 12
        and visible.issuperset(each.node.names())
    ]
    other = edit.random.pick(own) if own and edit.random.chance(0.6) else edit.operand(site.scope)
    pairs = [form for form in edit.corpus.forms[EXPRESSION] if form.holes == [EXPRESSION] * 2]
    if not pairs:
        raise Inapplicable
    form = edit.random.pick(pairs)
    operands = edit.random.shuffled([site.node, other])
    return edit.replaced(
        site, Node(form, tuple(edit.grouped(each, (form, at)) for at, each in enumerate(operands)))
    )


def precede_expression(edit: Editor) -> Node:
    """Give an expression a side effect, where a block can be an expression."""
    site, idioms = edit.expression(), edit.idioms
    if not idioms.sequence:
        raise Inapplicable
    if idioms.assign and edit.random.chance(0.7) and (name := edit.variable(site.scope)):
        effect = idioms.statement(idioms.assign, name, edit.value(site.scope))
    else:
        effect = edit.borrowed(edit.part(STATEMENT), site.scope)
    return edit.replaced(site, idioms.after([effect], site.node))


def insert_statement(edit: Editor) -> Node:
    site, position, scope = edit.gap()
    if edit.random.chance(0.7):
        statement = edit.borrowed(edit.part(STATEMENT), scope)
    else:
        statement = edit.built(edit.form(STATEMENT), scope)
    return inserted(edit.tree, site.path, position, statement)


def rebind_variable(edit: Editor) -> Node:
    """Assign to a variable in scope, or declare it anew."""
    site, position, scope = edit.gap()
    form = edit.random.pick([edit.idioms.assign, edit.idioms.declare])
    if not form or not (name := edit.variable(scope)):
        raise Inapplicable
    return inserted(edit.tree, site.path, position, edit.idioms.statement(form, name, edit.value(scope)))


def show_variable(edit: Editor) -> Node:
    site, position, scope = edit.gap()
    value = edit.built(edit.form(EXPRESSION), scope) if edit.random.chance(0.5) else edit.operand(scope)
    return edit.showing_after(edit.tree, site.path, position, value)


def extract_variable(edit: Editor) -> Node:
    """Keep an operand in a variable, and show that afterwards: the operation may have changed it."""
    site = edit.site(
        EXPRESSION, lambda site: site.node.form not in ATOM.values() and site.slot != (edit.idioms.show, 0)
    )
    name, (path, position) = edit.fresh_name(), edit.statement_round(site)
    tree = inserted(
        edit.tree.put(site.path, atom(NAME, name)),
        path,
        position,
        *edit.idioms.statements([Bind(name, site.node)]),
    )
    return edit.showing_after(tree, path, position + 2, atom(NAME, name))


def alias_variable(edit: Editor) -> Node:
    """Reach a value by a second name, or as an argument: the two must share it."""
    needs = edit.corpus.needs(edit.tree)
    uses = [site for site in edit.sites if site.node.kind == NAME and edit.scopes.is_use(site.slot)]
    use = edit.pick(
        [
            site
            for site in uses
            if site.node.text in needs and not edit.corpus.is_call(needs[site.node.text][0])
        ]
        or uses
    )
    path, position = edit.statement_round(use)
    alias, function, value = edit.fresh_name(), edit.fresh_name(), atom(NAME, use.node.text)
    steps: list[Step] = [Bind(alias, value)]
    if edit.random.chance(0.4):
        steps = [
            Define(function, alias, [], atom(NAME, alias)),
            Bind(alias, edit.idioms.calling(function, value)),
        ]
    return inserted(
        edit.tree.put(use.path, leaf(NAME, alias)), path, position, *edit.idioms.statements(steps)
    )


def copy_statement(edit: Editor) -> Node:
    """Say one of the program's own statements again, wherever its names are in scope."""
    site, position, scope = edit.gap()
    source = edit.site(
        STATEMENT,
        lambda each: (
            each.node.size < 30 and all(use.node.text in scope for use in edit.scopes.free(each.node))
        ),
    )
    return inserted(edit.tree, site.path, position, source.node)


def delete_statement(edit: Editor) -> Node:
    site = edit.site(BLOCK, lambda site: len(site.node.children) > 1)
    statements = list(site.node.children)
    del statements[edit.random.below(len(statements))]
    return edit.replaced(site, block(statements))


def wrap_statements(edit: Editor) -> Node:
    """Move a run of statements into a block of a borrowed statement: a branch, a loop, a scope."""
    site, start, scope = edit.gap()
    statements = site.node.children
    end = min(len(statements), start + 1 + edit.random.below(3))
    if edit.random.chance(0.3):
        outer = edit.built(edit.form(STATEMENT), scope)
    else:
        outer = edit.borrowed(edit.part(STATEMENT), scope)
    inner = edit.pick([each for each in edit.scopes.sites(outer) if each.node.kind == BLOCK])
    if edit.scopes.declared(outer) or start == end:
        raise Inapplicable
    outer = inserted(
        outer, inner.path, edit.random.below(len(inner.node.children) + 1), *statements[start:end]
    )
    return edit.replaced(site, block([*statements[:start], outer, *statements[end:]]))


def nest_program(edit: Editor) -> Node:
    """Put another seed inside this one, and let it use or shadow a variable of this one."""
    guest = edit.random.pick(
        [*edit.corpus.written, *(each for each in edit.corpus.examples if each.size > 12)]
    )
    if not guest.children or guest.size > 70:
        raise Inapplicable
    if not (top := top_block(guest)):
        site = edit.expression()
        return edit.replaced(site, _connected(edit, guest.children[-1], site.scope))
    site, position, scope = edit.gap()
    statements = _connected(edit, guest.at(top), scope).children
    # Its last statements may wait until those of this program have run.
    cut = 1 + edit.random.below(len(statements))
    later = position + edit.random.below(len(site.node.children) - position + 1)
    tree = inserted(edit.tree, site.path, later, *statements[cut:])
    return inserted(tree, site.path, position, *statements[:cut])


def _connected(edit: Editor, guest: Node, scope: tuple[str, ...]) -> Node:
    numbers = [path for path, node in guest.walk() if node.form == ATOM[NUMBER]]
    if numbers and edit.random.chance(0.6) and (name := edit.variable(scope)):
        guest = guest.put(edit.random.pick(numbers), atom(NAME, name))
    return edit.shadowing(guest, scope) if edit.random.chance(0.5) else guest


def add_parameter(edit: Editor) -> Node:
    """Give a named function one more parameter, which its body uses, and every call one more argument."""
    longer, functions = edit.corpus.longer, edit.corpus.conventions.functions
    site = edit.pick(
        [
            each
            for each in edit.sites
            if each.node.form in functions
            and each.node.form in longer
            and edit.scopes.declares(each.node.form)
        ]
    )
    (*names, body), parameter = site.node.children, edit.fresh_name()
    operand = edit.pick([each for each in edit.scopes.sites(body) if each.node.form in ATOM.values()])
    body = body.put(operand.path, atom(NAME, parameter))
    tree = edit.replaced(site, Node(longer[site.node.form], (*names, leaf(NAME, parameter), body)))
    for path, node in reversed(list(tree.walk())):
        if (
            node.form in longer
            and edit.corpus.is_call(node.form)
            and node.children[0].names() == names[0].names()
        ):
            tree = tree.put(path, Node(longer[node.form], (*tree.at(path).children, edit.literal())))
    return tree


def move_into_function(edit: Editor) -> Node:
    """Make the program the body of a function, so that its variables are local, and call that twice."""
    idioms, top = edit.idioms, top_block(edit.tree)
    if not top or idioms.let or edit.tree.at(top).children[-1].form != idioms.show:
        raise Inapplicable
    *statements, last = edit.tree.at(top).children
    name = edit.fresh_name()
    call = Show(idioms.calling(name, edit.literal()))
    return idioms.program([Define(name, edit.fresh_name(), statements, last.children[0]), call, call])


def trace_operands(edit: Editor) -> Node:
    """Pass a form's operands through a function that prints, to show their order and how often each runs."""
    idioms, picky = edit.idioms, edit.corpus.language.picky
    if not idioms.prints:
        raise Inapplicable
    sites = [
        site for site in edit.sites if EXPRESSION in site.node.form.holes and len(site.node.children) > 1
    ]
    # The tables already trace the operators.
    site = edit.pick([site for site in sites if len(site.node.children) > 2] * 3 + sites)
    tracer, value = edit.fresh_name(), edit.fresh_name()
    traced = (
        child
        if child.kind != EXPRESSION or (child.form == ATOM[NAME] and (site.node.form, index) in picky)
        else idioms.calling(tracer, child)
        for index, child in enumerate(site.node.children)
    )
    tree = edit.tree.put(site.path, site.node._replace(children=tuple(traced)))
    definition = Define(tracer, value, [Show(atom(NAME, value))], atom(NAME, value))
    return inserted(tree, top_block(tree), 0, *idioms.statements([definition]))


def capture_variable(edit: Editor) -> Node:
    """Close over a variable, and call the closure at the end. In a loop, keep the last but one too."""
    idioms, top = edit.idioms, top_block(edit.tree)
    site, position, scope = edit.gap()
    if len(site.path) == 1 or not (name := edit.variable(scope)):
        raise Inapplicable
    closure, parameter = edit.fresh_name(), edit.fresh_name()
    kept = [edit.fresh_name() for _ in range(1 + edit.random.below(2))]
    updates = [Assign(name, atom(NAME, parameter))] if edit.random.chance(0.2) else []
    handing_on = [
        Assign(one, atom(NAME, other)) for one, other in zip(kept, [*kept[1:], closure], strict=True)
    ]
    steps: list[Step] = [Define(closure, parameter, updates, atom(NAME, name)), *handing_on]
    tree = inserted(edit.tree, site.path, position, *idioms.statements(steps))
    for each in kept:
        tree = edit.showing_after(tree, top, len(tree.at(top).children), idioms.calling(each, edit.literal()))
    return inserted(tree, top, 0, *idioms.statements([Bind(each, atom(NUMBER, "0")) for each in kept]))


# A right interpreter often gives the same answer after one of these, and a wrong one does not.
QUIET = frozenset({merge_names, alias_variable, rebind_variable, wrap_statements})

MUTATIONS: dict[Callable[[Editor], Node], int] = {
    change_operand: 8,
    change_number: 6,
    change_operator: 9,
    change_name: 3,
    merge_names: 5,
    swap_parts: 3,
    splice_expression: 7,
    build_expression: 7,
    wrap_expression: 10,
    repeat_expression: 6,
    precede_expression: 8,
    insert_statement: 8,
    rebind_variable: 6,
    show_variable: 7,
    copy_statement: 5,
    delete_statement: 2,
    wrap_statements: 10,
    nest_program: 6,
    add_parameter: 4,
    move_into_function: 2,
    trace_operands: 4,
    capture_variable: 5,
    extract_variable: 5,
    alias_variable: 5,
}
