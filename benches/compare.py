#!/usr/bin/env python3
"""Runs express-gen and its peers in turn on the same models, and prints medians, ratios and peak memory.

It installs the peers and makes the models in the work folder, once. docs/performance.md has the method.
"""

import argparse
import shutil
import sys
from collections.abc import Callable
from pathlib import Path

import shapes
from bench import EXPORTS, INSTALL_OPENBIM, ROOT, SCHEMAS, SHARED, Bench, must, schema_of, show
from measure import Command, medians, run


def peers(bench: Bench) -> None:
    model, tenth = bench.scaled("real/fzk-haus.ifc", 40), bench.scaled("real/fzk-haus.ifc", 4)
    bench.compare(model, bench.ours(model) | bench.ifc_lite(model) | bench.openbim(model))
    bench.compare(tenth, bench.ours(tenth) | bench.ifcopenshell(tenth))


def threads(bench: Bench) -> None:
    model = bench.scaled("real/fzk-haus.ifc", 40)
    for name, command in bench.ours(model).items():
        bench.compare(model, {f"{name}, {count}": [*command, "--threads", count] for count in "21"})
        if len({(bench.work / f"{name}, {count}.out").read_bytes() for count in "21"}) != 1:
            sys.exit("the report depends on the number of threads")


def scale(bench: Bench) -> None:
    small, large = (bench.ours(bench.scaled("real/fzk-haus.ifc", copies)) for copies in (40, 400))
    for name in small:
        show(name, medians({"40 copies": small[name], "400 copies": large[name]}, bench.rounds, bench.work))


def models(bench: Bench) -> None:
    for name, copies in [("real/duplex.ifc", 10), ("real/infra-bridge.ifc", 10), ("real/rational-surfaces.ifc", 20)]:
        model = bench.scaled(name, copies)
        bench.compare(model, bench.ours(model) | bench.ifc_lite(model) | bench.openbim(model))
    small = SHARED / "models/spec/surfaces.ifc"
    bench.compare(small, bench.ours(small))


def step(bench: Bench) -> None:
    exports = [bench.scaled(f"cad/{name}.stp", copies) for name, (_, copies) in EXPORTS.items()]
    for model in [bench.assembly(250), *exports]:
        bench.compare(model, bench.ours(model) | bench.open_cascade(model))


def growth(bench: Bench) -> None:
    pairs = [(bench.assembly(25), bench.assembly(250))]
    for name, (_, copies) in EXPORTS.items():
        pairs.append((bench.scaled(f"cad/{name}.stp", copies // 6), bench.scaled(f"cad/{name}.stp", copies // 6 * 10)))
    for shape in ("pcurves", "style", "shared", "assembly", "layers"):
        pairs.append((bench.grown(shape, 10_000), bench.grown(shape, 100_000)))
    for small, large in pairs:
        for name in ("compiled", "interpreted"):
            commands = {model.stem: bench.ours(model)[name] for model in (small, large)}
            show(f"ten times the size, {name}", medians(commands, bench.rounds, bench.work))


def elements(bench: Bench) -> None:
    model = bench.scaled("real/fzk-haus.ifc", 40)
    for name, command in bench.ours(model).items():
        bench.compare(model, {f"{name}, no elements": [*command, "--no-elements"], name: command})
    reports = [(bench.work / f"{name}.out").read_bytes().partition(b'"findings": ')[2] for name in bench.ours(model)]
    if reports[0] != reports[1]:
        sys.exit("the back ends differ")


def checks(bench: Bench) -> None:
    packages = bench.python("ifcopenshell", "pytest").parent.parent
    templates = next(packages.rglob("Pset_IFC4_ADD2.ifc"))
    real = [SHARED / "models/real" / name for name in ("fzk-haus.ifc", "rational-surfaces.ifc")]
    for model in (bench.scaled("real/fzk-haus.ifc", 40), *real):
        alone = [bench.express_gen(), "validate", model, "--format", "json", "--schema", schema_of(model)]
        geometry = [*alone, "--check", "geometry"]
        normative = [*alone, "--check", "normative", "--templates", templates]
        bench.compare(model, {"validation alone": alone, "with geometry": geometry, "with normative": normative})


def xml(bench: Bench) -> None:
    must(["cargo", "build", "--release", "--manifest-path", ROOT / "tests/models/Cargo.toml", "--example", "read_xml"])
    program = ROOT / "target/release/examples/read_xml"
    for name, copies in [("xml/four-walls.ifc", 100), ("real/rational-surfaces.ifc", 6), ("real/infra-bridge.ifc", 10)]:
        twin = SHARED / "models" / name
        if not (source := twin.with_suffix(".ifcxml")).exists():
            source = bench.work / source.name
            must([bench.installed("openbim-ifc", INSTALL_OPENBIM), "convert", twin, source, "--layout", "xsd", "--force"])
        small, large = (bench.work / f"{twin.stem}-x{count}.ifcxml" for count in (copies, 10 * copies))
        for count, path in ((copies, small), (10 * copies, large)):
            must([sys.executable, ROOT / "benches/repeat_xml.py", source, str(count), path])
        ours: dict[str, Command] = {"ours": [program, large, schema_of(twin)], "ours, a tenth": [program, small, schema_of(twin)]}
        bench.compare(large, ours)


def convert(bench: Bench) -> None:
    out = bench.work / "converted.ifc"
    for source, name in (("duplex", "IFC4"), ("duplex", "IFC4X3_ADD2"), ("fzk-haus", "IFC2X3")):
        model = bench.scaled(f"real/{source}.ifc", 10)
        schemas = ["--schema", schema_of(model), "--to", SCHEMAS[name]]
        ours: Command = [bench.express_gen(), "convert", model, "-o", out, *schemas]
        peer: Command = [bench.python("ifcopenshell", "pytest"), ROOT / "benches/migrate.py", model, name, out]
        bench.compare(model, {f"to {name}": ours, "IfcOpenShell": peer})


def surfaces(bench: Bench) -> None:
    model, path = SHARED / "models/real/rational-surfaces.ifc", f"EXPRESS_SCHEMA_PATH={SCHEMAS['IFC4'].parent}"
    ours: Command = ["env", path, "cargo", "bench", "--quiet", "--manifest-path", ROOT / "generated/Cargo.toml", "--features", "ifc4"]
    scipy: Command = [bench.python("scipy", "ifcopenshell"), ROOT / "benches/scipy_surfaces.py", model]
    costs = medians({"ours": [*ours, "--bench", "surfaces", "--", model], "scipy": scipy}, bench.rounds, bench.work)
    show("2,400,000 points on 60 rational surfaces", costs)


def quadratic(bench: Bench) -> None:
    for title, (shape, size) in shapes.SHAPES.items():
        paths = {count: bench.work / f"{shape.__name__}-{count}.ifc" for count in (size, 4 * size)}
        for count, path in paths.items():
            # In another process, since a child's peak memory starts at that of this one.
            must([sys.executable, shapes.__file__, title, str(count), path])
        for name in ("compiled", "interpreted"):
            commands = {f"{count} members": bench.ours(path)[name] for count, path in paths.items()}
            show(f"{title}, {name}", medians(commands, bench.rounds, bench.work))


def build(bench: Bench) -> None:
    """Once each, from nothing but the downloaded sources."""
    manifest, clean = bench.crate(SCHEMAS["IFC4X3_ADD2"]) / "Cargo.toml", bench.work / "clean"
    must(["cargo", "fetch", "--manifest-path", manifest])
    bench.installed("openbim-ifc", INSTALL_OPENBIM)
    ours: Command = ["cargo", "build", "--manifest-path", manifest, "--target-dir", clean]
    commands: dict[str, Command] = {
        "install openbim-ifc": [*INSTALL_OPENBIM, "--root", clean, "--target-dir", clean],
        "release": [*ours, "--release"],
        "debug": ours,
    }
    costs = {}
    for name, command in commands.items():
        shutil.rmtree(clean, ignore_errors=True)
        costs[name] = run(command, bench.work / "build.out", allowed=[0])
    show("clean builds of the IFC4X3_ADD2 crate", costs)


def bindings(bench: Bench) -> None:
    """Debug builds of the bindings of IFC4X3_ADD2, whose dependencies are already built."""
    subset = ["--no-rules", "--only", "IfcWall,IfcPropertySet,IfcRelDefinesByProperties"]
    commands: dict[str, Command] = {}
    for name, options in {"whole": [], "no rules": ["--no-rules"], "subset": subset}.items():
        folder = bench.work / "bindings" / name
        run([bench.express_gen(), SCHEMAS["IFC4X3_ADD2"], *options, "--crate", folder], bench.work / "generate.out", allowed=[0])
        must(["cargo", "build", "--manifest-path", folder / "Cargo.toml"])
        commands[name] = ["sh", "-c", 'cd "$0" && touch src/lib.rs && cargo build --quiet --lib', folder]
    show("the bindings alone, debug", medians(commands, bench.rounds, bench.work))


def main() -> None:
    parts: dict[str, Callable[[Bench], None]] = {
        part.__name__: part for part in (peers, threads, scale, models, quadratic, step, growth, elements, checks, xml, convert, surfaces, build, bindings)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(parts)}; by default all")
    parser.add_argument("--work", type=Path, default=ROOT / "target/bench", help="the work folder")
    parser.add_argument("--rounds", type=int, default=3, help="how often each program runs")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - parts.keys():
        parser.error(f"no such part: {', '.join(unknown)}")
    arguments.work.mkdir(parents=True, exist_ok=True)
    bench = Bench(arguments.work.resolve(), arguments.rounds)
    for name in arguments.parts or parts:
        parts[name](bench)


if __name__ == "__main__":
    main()
