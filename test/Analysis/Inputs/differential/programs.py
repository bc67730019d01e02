"""Seeded C functions whose behaviour depends on one or two 8-bit inputs.

Each is written twice: plain, for the plugin, and with the calls of trace.h
round its loops, for the exhaustive run.
"""

import random
from dataclasses import dataclass, field

BYTES = ["uint8_t", "uint8_t", "uint8_t", "int8_t", "int8_t", "char"]
TYPES = BYTES + ["int"] * 4 + ["uint16_t", "int16_t", "unsigned", "long",
                               "uint64_t", "_Bool"]
COMPARISONS = ["<", "<", "<=", ">", ">=", "!=", "!=", "=="]
PARAMETERS = ["a", "b", "c", "at", "end", "text"]
EDGES = [-128, -2, -1, 7, 8, 10, 15, 16, 64, 100, 127, 128, 200, 254, 255, 256]


@dataclass
class Variable:
    name: str
    type: str


@dataclass
class Program:
    number: int
    # The parameters and memory that the function with the loops reads.
    inputs: list[Variable] = field(default_factory=list)
    # The bytes that a run chooses.
    chosen: list[Variable] = field(default_factory=list)
    # If not 0, it takes its inputs from so many worlds of worlds.h instead.
    worlds: int = 0
    # The public functions. One that holds the loops comes first.
    entries: list[str] = field(default_factory=list)
    # Assignments that each make a public function's pointer alias something.
    aliasings: list[str] = field(default_factory=list)
    # Whether the function with the loops is static, and whether one run may
    # enter it more than once.
    is_static: bool = False
    repeats: bool = False
    # What else a witness may name, and its value on entry to that function as
    # a C expression, or None if it has none.
    names: dict[str, str | None] = field(default_factory=dict)
    # The lengths of the tables.
    tables: dict[str, int] = field(default_factory=dict)
    features: set[str] = field(default_factory=set)
    plain: list[str] = field(default_factory=list)
    traced: list[str] = field(default_factory=list)
    # For each loop, the index in `plain` of the line that it is reported at.
    # The loops of callers and callees are counted, and are not among them.
    loops: list[int] = field(default_factory=list)
    # The loops that are built so that, once entered, they never exit in ℤ.
    climbing: set[int] = field(default_factory=set)


class Generator:
    # How many loops follow each other, how many levels each has inside it, and
    # how many statements a body has besides its step.
    SEQUENCES = [1, 1, 1, 1, 1, 1, 2, 2, 3]
    NESTS = [0] * 16 + [1] * 3 + [2]
    STATEMENTS = [0, 0, 0, 1, 1, 1, 2, 3]

    def __init__(self, number: int) -> None:
        self.random = random.Random(number)
        self.program = Program(number)
        self.scope: list[Variable] = []
        self.counter_types = TYPES
        # The lines that go before the functions, plain and traced.
        self.preamble: list[tuple[str, str]] = []
        self.indent = 0
        # The counters of the open loops, and whether each takes a `break`.
        self.open: list[tuple[Variable, bool]] = []

    def chance(self, percent: int) -> bool:
        return self.random.randrange(100) < percent

    def pick(self, *choices: str) -> str:
        return self.random.choice(choices)

    def line(self, text: str, traced: str | None = None) -> None:
        self.indent -= text.startswith("}")
        self.program.plain.append("  " * self.indent + text)
        self.program.traced.append(text if traced is None else traced)
        self.indent += text.endswith("{")

    def trace(self, text: str) -> None:
        self.program.traced.append(text)

    def define(self, text: str, traced: str | None = None) -> None:
        self.preamble.append((text, text if traced is None else traced))

    def fresh(self, stem: str) -> str:
        """A name for the next definition."""
        return f"{stem}{self.program.number}_{len(self.preamble)}"

    def small(self) -> str:
        return self.pick("1", "1", "1", "2", "2", "3", "4", "5")

    def constant(self) -> str:
        if self.chance(40):
            return str(self.random.choice(EDGES))
        return self.pick("0", "0", self.small())

    def variable(self) -> str:
        return self.indexed(
            self.random.choice(self.scope + self.program.inputs)).name

    def indexed(self, v: Variable) -> Variable:
        """The variable, or at times any cell of its array."""
        if v.name.startswith("t[") and self.chance(40):
            index = self.random.choice(self.scope).name
            return Variable(f"t[{index} & 1]", v.type)
        return v

    def operand(self) -> str:
        """Mostly a variable or a constant, at times an operation on them."""
        if self.chance(78):
            return self.variable() if self.chance(70) else self.constant()
        return self.operation(self.variable(), self.operand())

    def operation(self, x: str, y: str) -> str:
        k = self.small()
        divisor = self.pick(y, f"({y} | 1)")
        return self.pick(
            f"({x} + {y})", f"({x} - {y})", f"({x} + {k})", f"({x} - {k})",
            f"({x} * {k})", f"({x} * {y})", f"({x} / {k})", f"({x} % {k})",
            f"({x} / {divisor})", f"({x} % {divisor})",
            f"({x} >> {k})", f"({x} >> ({y} & 7))", f"(1 << ({x} & 7))",
            f"((uint8_t){x} << {k})", f"({x} & {self.constant()})",
            f"({x} & {y})", f"({x} | {y})", f"({x} ^ {y})", f"(~{x})",
            f"(-{x})", f"({x} < {y} ? {x} : {y})", f"({x} < 0 ? -{x} : {x})",
            f"({self.pick(*TYPES)}){x}", f"({self.pick(*BYTES)})({x} + {y})",
            f"({x} + {k}u)", f"({x} > {y})")

    def comparison(self, x: str) -> str:
        if self.chance(12):
            return self.pick(x, f"!{x}", f"({x} & {self.small()})",
                             f"{x} % {self.pick('2', '3')} == 0")
        if self.chance(12):
            x = self.operation(x, self.operand())
        y = self.operand()
        while y == x:
            y = self.operand()
        return f"{x} {self.pick(*COMPARISONS)} {y}"

    def condition(self, first: str = "") -> str:
        first = first or self.comparison(self.variable())
        if self.chance(82):
            return first
        second = self.comparison(self.variable())
        return f"{first} {self.pick('&&', '&&', '||')} {second}"

    def update(self, target: Variable, sign: str = "") -> str:
        """An expression that changes the target, mostly in one direction."""
        x, k, y = target.name, self.small(), self.operand()
        sign = sign or self.pick("+", "-")
        if self.chance(55):
            return self.pick(f"{sign}{sign}{x}", f"{sign}{sign}{x}",
                             f"{x} {sign}= {k}", f"{x} {sign}= {y}")
        if self.chance(15):
            return self.call(target, sign)
        if self.chance(25):
            return f"{x} = {self.operation(x, y) if self.chance(70) else y}"
        if sign == "+":
            return self.pick(f"{x} *= 2", f"{x} <<= 1", f"{x} += {x} / 2",
                             f"{x} = {x} * {k} + 1", f"{x} |= {x} + 1",
                             f"{x} = ({x} + {k}) % {self.pick('6', '16')}",
                             f"{x} = ({x} + {k}) & {self.pick('7', '127')}",
                             f"{x} = ({x} + {y}) / 2")
        return self.pick(f"{x} /= {k}", f"{x} >>= {k}", f"{x} &= {x} - 1",
                         f"{x} = ({x} + 1) / 2", f"{x} = {y} - {x}",
                         f"{x} %= {self.variable()}", f"{x} -= {x} >> {k}")

    def call(self, target: Variable, sign: str) -> str:
        """An update through a new small static function."""
        name = self.fresh("step")
        second = f"{self.pick(*TYPES)} y"
        if self.chance(50):
            self.define(f"static void {name}({target.type} *x, "
                        f"{second}) {{ *x {sign}= y; }}")
            return f"{name}(&{target.name}, {self.operand()})"
        self.define(
            f"static {self.pick(*TYPES)} {name}({target.type} x, {second}) "
            f"{{ return {self.operation('x', 'y')}; }}")
        return f"{target.name} = {name}({target.name}, {self.operand()})"

    def jump(self) -> str:
        if self.open and self.open[-1][1]:
            return self.pick("break;", "break;", "continue;", "continue;",
                             "return;")
        return "return;"

    def assignment(self) -> None:
        counters = [counter for counter, _ in self.open]
        target = self.indexed(self.random.choice(self.scope + counters))
        self.line(self.update(target) + ";")

    def statement(self) -> None:
        kind = self.random.randrange(100)
        if kind < 35:
            self.assignment()
        elif kind < 60:
            self.line(f"if ({self.condition()}) {self.jump()}")
        elif kind < 85:
            self.branch()
        elif kind < 93:
            self.switch()
        else:
            x = self.variable()
            self.line(self.pick(f"observe({x});", f"disturb(&{x});"))

    def branch(self) -> None:
        self.line(f"if ({self.condition()}) {{")
        self.assignment()
        if self.chance(25):
            self.line(self.jump())
        elif self.chance(60):
            self.line("} else {")
            self.assignment()
        self.line("}")

    def switch(self) -> None:
        self.line(f"switch ({self.variable()}{self.pick('', ' & 3')}) {{")
        labels = [f"case {n}:" for n in self.random.sample(range(4), 2)]
        for label in labels + ["default:"] * self.chance(60):
            self.line(label)
            self.assignment()
            if self.chance(80):
                self.line(self.jump() if self.chance(25) else "break;")
        self.line("}")

    def enter(self, index: int, start: str) -> None:
        self.trace(f"{{ {start}; ENTER({index}, "
                   f"PRECONDITION_{self.program.number}_{index}, "
                   f"BOUND_{self.program.number}_{index});")
        self.program.loops[index] = len(self.program.plain)

    def start_round(self) -> None:
        self.trace(f"ROUND({', '.join(v.name for v in self.scope)});")

    def loop(self, nest: int) -> None:
        """A loop with `nest` levels of loops inside it."""
        index = len(self.program.loops)
        self.program.loops.append(0)
        outer_scope = list(self.scope)
        form = self.pick(*["for"] * 7, *["while"] * 6, "do", "do", "endless",
                         "goto")
        counter = self.random.choice(self.scope)
        start = ""
        if form == "for" and self.chance(60):
            counter = Variable(f"n{index}", self.pick(*self.counter_types))
            start = f"{counter.type} {counter.name} = {self.operand()}"
        elif form == "for":
            start = f"{counter.name} = {self.operand()}"
        if counter not in self.scope:
            self.scope.append(counter)
        sign = self.pick("+", "-")
        test = self.condition(self.loop_test(counter.name, sign))
        step = self.update(counter, sign)

        self.enter(index, start)
        self.line(*{"for": [f"for ({start}; {test}; {step}) {{",
                            f"for (; {test}; {step}) {{"],
                    "while": [f"while ({test}) {{"], "do": ["do {"],
                    "endless": ["for (;;) {"],
                    "goto": [f"again{index}: {{"]}[form])
        self.start_round()
        self.open.append((counter, form != "goto"))
        parts = ["statement"] * self.random.choice(self.STATEMENTS)
        parts += ["loop"] * (nest > 0) + ["exit"] * (form == "endless")
        parts += ["step"] * (form != "for" and self.chance(92))
        self.random.shuffle(parts)
        for part in parts:
            if part == "statement":
                self.statement()
            elif part == "loop":
                self.loop(nest - 1)
            else:
                self.line(f"{step};" if part == "step"
                          else f"if (!({test})) break;")
        self.open.pop()
        self.line(f"}} while ({test});" if form == "do" else "}")
        if form == "goto":
            self.program.loops[index] = len(self.program.plain)
            self.line(f"if ({test}) goto again{index};")
        self.trace("leave(); }")
        self.scope = outer_scope

    def loop_test(self, x: str, sign: str) -> str:
        if self.chance(25):
            return self.comparison(x)
        if self.chance(6):
            return f"({x}){sign}{sign}{self.pick('', ' > 0', ' < 100')}"
        order = "<" if sign == "+" else ">"
        bounds = [v.name for v in self.program.inputs if v.name != x]
        bound = self.pick(*bounds, self.operand(), self.constant())
        return f"{x} {self.pick(order, order, order + '=', '!=')} {bound}"

    def declare(self) -> tuple[list[Variable], list[Variable]]:
        """Chooses the inputs, and the variables that get a first value."""
        memory = ["s->x", "s->y", "*p", f"g{self.program.number}"]
        self.random.shuffle(memory)
        in_memory = self.chance(35)

        def place(name: str) -> str:
            return memory.pop() if in_memory and self.chance(50) else name

        inputs = [Variable(place(name), self.pick(*BYTES))
                  for name in "ab"[:1 + self.chance(25)]]
        others = [Variable(place(name), self.pick(*TYPES))
                  for name in "ij"[:self.random.choice([0, 1, 1, 2])]]
        if self.chance(12):
            cell = self.pick(*TYPES)
            others += [Variable("t[0]", cell), Variable("t[1]", cell)]
        for pointee in [v for v in inputs + others if v.name == "*p"]:
            if self.chance(50):
                others.append(Variable("*q", pointee.type))
                self.program.aliasings.append("q = p")
        return inputs, others

    def body(self, others: list[Variable]) -> None:
        if self.chance(25):
            self.line(f"if ({self.condition()}) return;")
        for v in others:
            if v.name == "t[0]":
                self.line(f"{v.type} t[2] = {{0}};")
            declared = f"{v.type} " if v.name in "ij" else ""
            self.line(f"{declared}{v.name} = {self.operand()};")
            self.scope.append(v)
        if self.chance(12):
            self.statement()
        for _ in range(self.random.choice(self.SEQUENCES)):
            guarded = self.chance(10)
            if guarded:
                self.line(f"if ({self.condition()}) {{")
            self.loop(self.random.choice(self.NESTS))
            if guarded:
                self.line("}")

    def begin(self, header: str) -> None:
        """Opens the function with the loops."""
        self.trace("#undef INPUTS")
        self.trace("#define INPUTS(DO) " + " ".join(
            f"DO({i}, {v.name}, {v.name in PARAMETERS:d})"
            for i, v in enumerate(self.program.inputs)))
        self.line(f"{header} {{")
        self.trace(f"ARRIVE(WITNESSES_{self.program.number});")

    def add_preamble(self) -> None:
        program = self.program
        program.plain[:0] = [plain for plain, _ in self.preamble]
        program.traced[:0] = [traced for _, traced in self.preamble]
        program.loops = [at + len(self.preamble) for at in program.loops]

    def finish(self, parameters: dict[str, str]) -> Program:
        """Adds the preamble, and the call of a public function in a run."""
        program = self.program
        self.add_preamble()
        self.trace(f"static void call{program.number}(void) {{")
        for name, declaration in parameters.items():
            object_type = declaration.rpartition(" ")[0]
            self.trace(f"{declaration};" if "*" not in declaration else
                       f"{object_type} {name}0, *{name} = &{name}0;")
        for i, aliasing in enumerate(program.aliasings):
            self.trace(f"if (aliased == {i + 1}) {aliasing};")
        for i, v in enumerate(program.chosen):
            self.trace(f"{v.name} = input[{i}];")
        for i, entry in enumerate(program.entries):
            self.trace(f"if (entry == {i}) {entry}({', '.join(parameters)});")
        self.trace("}")
        return program

    def function(self) -> Program:
        program, n = self.program, self.program.number
        program.inputs, others = self.declare()
        program.chosen, program.entries = program.inputs, [f"f{n}"]
        types = {v.name: v.type for v in program.inputs + others}
        fields = "".join(f" {types[name]} {name[-1]};"
                         for name in ["s->x", "s->y"] if name in types)
        parameters = {name[-1]: f"{types[name]} {name}"
                      for name in ["a", "b", "*p", "*q"] if name in types}
        if fields:
            self.define(f"struct S{n} {{{fields} }};")
            parameters["s"] = f"struct S{n} *s"
        if f"g{n}" in types:
            self.define(f"{types[f'g{n}']} g{n};")
        signature = ", ".join(parameters.values()) or "void"

        program.is_static = self.chance(10) and all(
            v.name in parameters for v in program.inputs)
        self.begin(f"static void inner{n}({signature})" if program.is_static
                   else f"void f{n}({signature})")
        self.scope = list(program.inputs)
        self.body(others)
        self.line("}")
        if program.is_static:
            self.scope = list(program.inputs)
            self.line(f"void f{n}({signature}) {{")
            self.line(f"if ({self.condition()}) "
                      f"inner{n}({', '.join(parameters)});")
            self.line("}")
        return self.finish(parameters)
