"""GLSL that makes the built-in functions a little off, and gives nonsense where OpenGL leaves them undefined.
The error and the nonsense are a uniform, so that the driver compiles each shader once for all of them."""

# For each, its arguments, when it is undefined, and its value.
FUNCTIONS = {
    "sqrt": ("x", "x < 0.0", "sqrt(x) * OFF"),
    "inversesqrt": ("x", "x <= 0.0", "inversesqrt(x) * OFF"),
    "log2": ("x", "x <= 0.0", "log2(x) * OFF"),
    "log": ("x", "x <= 0.0", "log(x) * OFF"),
    "exp": ("x", "false", "exp(x) * OFF"),
    "exp2": ("x", "false", "exp2(x) * OFF"),
    "sin": ("x", "false", "sin(x) * OFF"),
    "cos": ("x", "false", "cos(x) * OFF"),
    "asin": ("x", "abs(x) > 1.0", "asin(x) * OFF"),
    "acos": ("x", "abs(x) > 1.0", "acos(x) * OFF"),
    "pow": ("x y", "x < 0.0 || (x == 0.0 && y <= 0.0)", "pow(x, y) * OFF"),
    "atan": ("y x", "x == 0.0 && y == 0.0", "atan(y, x) * OFF"),
    "mod": ("x y", "y == 0.0", "x - y * floor(x / y * OFF)"),
    "smoothstep": ("low high x", "low >= high", "smoothstep(low, high, x) * OFF"),
    "clamp": ("x low high", "low > high", "clamp(x, low, high)"),
}
# The arguments that may stay floats when the others are vectors.
SCALARS = {"mod": ["y"], "smoothstep": ["low", "high"], "clamp": ["low", "high"]}


def for_vectors(name, arguments, size, scalars):
    declared = ", ".join(f"{'float' if each in scalars else f'vec{size}'} {each}" for each in arguments)
    calls = [f"sloppy_{name}({', '.join(each if each in scalars else f'{each}[{lane}]' for each in arguments)})"
             for lane in range(size)]
    return f"vec{size} sloppy_{name}({declared}) {{ return vec{size}({', '.join(calls)}); }}"


def glsl():
    lines = ["precision highp float;", "precision highp int;", "uniform vec2 sloppiness;",
             "#define OFF (1.0 + sloppiness.x)", "#define NONSENSE sloppiness.y"]
    for name, (arguments, undefined, value) in FUNCTIONS.items():
        arguments = arguments.split()
        lines.append(f"float sloppy_{name}({', '.join(f'float {each}' for each in arguments)}) "
                     f"{{ return {undefined} ? NONSENSE : {value}; }}")
        for size in 2, 3, 4:
            lines.append(for_vectors(name, arguments, size, []))
            lines += [for_vectors(name, arguments, size, SCALARS[name])] if name in SCALARS else []
    lines += [f"{kind} sloppy_clamp({kind} x, {kind} low, {kind} high) {{ return clamp(x, low, high); }}"
              for kind in ("int", "ivec2")]
    for kind in "vec2", "vec3":
        lines += [f"float sloppy_length({kind} v) {{ return length(v) * OFF; }}",
                  f"{kind} sloppy_normalize({kind} v) {{ return v == {kind}(0) ? {kind}(NONSENSE) : "
                  "normalize(v) * OFF; }"]
    lines += [f"#define {name} sloppy_{name}" for name in [*FUNCTIONS, "length", "normalize"]]
    return "\n".join(lines) + "\n"
