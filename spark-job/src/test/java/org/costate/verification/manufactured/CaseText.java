package org.costate.verification.manufactured;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.costate.verification.manufactured.Design.Control;
import org.costate.verification.manufactured.Design.Limit;

/** Writes a draw as a case file, whose outputs are the relative L² errors of its states and controls. */
final class CaseText {
    private final Draw draw;
    private final Physics physics;
    private final Design design;
    private final Grid grid;
    private final Units units;
    private final List<String> lines = new ArrayList<>();

    private CaseText(Draw draw) {
        this.draw = draw;
        physics = draw.forms().physics();
        design = draw.forms().design();
        grid = physics.grid();
        units = draw.units();
    }

    static String of(Draw draw) {
        CaseText text = new CaseText(draw);
        text.domain();
        text.unknowns();
        text.definitions();
        text.equations();
        if (text.design.kind() != ControlKind.NONE) {
            text.optimisation();
        }
        text.errors();
        return String.join("\n", text.lines) + "\n";
    }

    private void domain() {
        entry("title", draw);
        lines.add("\n[mesh]");
        lines.add("box = { size = %s, cells = %s, cell = \"%s\" }"
                .formatted(
                        grid.vector(i -> "" + grid.size(i) * units.of(Units.LENGTH)),
                        grid.cells(),
                        grid.tensor() ? "tensor" : "simplex"));
        lines.add("\n[parameters]");
        lines.add("length = " + units.of(Units.LENGTH));
        if (physics.time() != null) {
            lines.add("duration = " + units.of(Units.TIME));
            lines.add("\n[time]");
            lines.add("end = " + units.of(Units.TIME));
            lines.add("steps = " + physics.time().steps());
            entry("scheme", physics.time().midpoint() ? "crank-nicolson" : "backward-euler");
        }
    }

    private void unknowns() {
        lines.add("\n[state]");
        for (Field field : physics.fields()) {
            String first = physics.time() != null
                    ? ", start = \"" + inUnits(field, field.name() + "_start") + "\""
                    : field.si().offset() > 0 && !draw.fromZero() ? ", initial = \"" + inUnits(field, "0") + "\"" : "";
            lines.add("%s = { %s, test = \"v_%s\"%s }"
                    .formatted(field.name(), element(field.degree(), field.vector()), field.name(), first));
        }
        if (design.kind() != ControlKind.NONE) {
            lines.add("\n[control]");
        }
        for (Control control : design.controls()) {
            double unit = unit(control.name());
            List<String> keys = new ArrayList<>(List.of("initial = " + unit * control.initial()));
            if (control.degree() > 0) {
                keys.add(element(control.degree(), control.vector()));
                if (!design.side().isEmpty()) {
                    keys.add("on = \"" + design.side() + "\"");
                }
            }
            keys.addAll(limits(unit * control.lower(), unit * control.upper()));
            lines.add(control.name() + " = { " + String.join(", ", keys) + " }");
        }
    }

    private void definitions() {
        lines.add("\n[define]");
        for (int i = 0; i < grid.dimension(); i++) {
            entry(Grid.AXES.get(i), "xyz".charAt(i) + "/length");
        }
        for (Field field : physics.fields()) {
            String name = field.name();
            double offset = field.si().offset();
            entry(name + "_", name + "/" + unit(name) + (offset > 0 ? " - " + offset : ""));
            entry(name + "_exact", field.exact().replace("tau", "(t/duration)"));
            entry(name + "_test", units.of(Units.equation(name)) + "*v_" + name);
            if (physics.time() != null) {
                entry(name + "_start", field.exact().replace("tau", "0"));
                entry(name + "_end", field.exact().replace("tau", "1"));
            }
            if (design.kind() != ControlKind.NONE) {
                String shape = design.adjoint() + "*"
                        + grid.vanishingOn(field.boundary().held());
                entry(name + "_adjoint", field.vector() ? grid.vector(i -> shape + "/" + (i + 1)) : shape);
            }
        }
        for (Control control : design.controls()) {
            entry(control.name() + "_", control.name() + "/" + unit(control.name()));
            entry(control.name() + "_exact", control.exact());
        }
    }

    private void equations() {
        lines.add("\n[equations]");
        lines.add("weak = \"\"\"\n  " + draw.forms().weak() + "\n\"\"\"");
        for (Field field : physics.fields()) {
            List<String> sides = new ArrayList<>(field.boundary().fixed());
            if (design.kind() == ControlKind.DIRICHLET
                    && field.equals(physics.fields().get(0))) {
                sides.remove(design.side());
                dirichlet(field, List.of(design.side()), "d_");
            }
            if (!sides.isEmpty()) {
                dirichlet(field, sides, field.name() + "_exact");
            }
        }
    }

    private void dirichlet(Field field, List<String> sides, String value) {
        lines.add("\n[[dirichlet]]");
        entry("field", field.name());
        lines.add(sides.stream().collect(Collectors.joining("\", \"", "on = [\"", "\"]")));
        entry("value", inUnits(field, value));
    }

    private void optimisation() {
        lines.add("\n[objective]");
        lines.add("minimize = \"\"\"%s*(\n  %s\n)\"\"\""
                .formatted(units.of(Units.OBJECTIVE), draw.forms().objective()));
        Limit limit = design.constraint();
        if (limit != null) {
            double unit = units.of(Units.CONSTRAINT);
            double whole = unit * grid.thickness() * Math.pow(units.of(Units.LENGTH), grid.dimension());
            lines.add("\n[[constraints]]");
            entry("name", "mean");
            entry("value", unit + "*(" + draw.forms().constraint() + ")");
            lines.addAll(
                    limit.lower() == limit.upper()
                            ? List.of("equals = " + whole * limit.upper())
                            : limits(whole * limit.lower(), whole * limit.upper()));
        }
        if (!design.method().isEmpty()) {
            lines.add("\n[solver]");
            entry("method", design.method());
        }
    }

    private void errors() {
        lines.add("\n[outputs]");
        for (Field field : physics.fields()) {
            error(field.name(), field.name() + (physics.time() == null ? "_exact" : "_end"), "");
        }
        for (Control control : design.controls()) {
            error(control.name(), control.name() + "_exact", design.side());
        }
    }

    private void error(String name, String exact, String side) {
        String miss = name + "_ - " + exact;
        String measure = Forms.measure(side);
        entry(
                "error_" + name,
                "sqrt((dot(%s, %s)%s) / (dot(%s, %s)%s))".formatted(miss, miss, measure, exact, exact, measure));
    }

    private String inUnits(Field field, String value) {
        double offset = field.si().offset();
        return unit(field.name()) + "*(" + value + (offset > 0 ? " + " + offset : "") + ")";
    }

    private double unit(String unknown) {
        return units.of(Units.unknown(unknown));
    }

    private void entry(String key, Object text) {
        lines.add(key + " = \"" + text + "\"");
    }

    private static String element(int degree, boolean vector) {
        return "element = \"P" + degree + "\"" + (vector ? ", shape = \"vector\"" : "");
    }

    private static List<String> limits(double lower, double upper) {
        List<String> keys = new ArrayList<>();
        if (Double.isFinite(lower)) {
            keys.add("lower = " + lower);
        }
        if (Double.isFinite(upper)) {
            keys.add("upper = " + upper);
        }
        return keys;
    }
}
