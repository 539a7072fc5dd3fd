package org.costate.verification.manufactured;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The size that each quantity of order 1 has in the case file. One that is not listed has the size 1. */
record Units(Map<Key, Double> sizes) {
    static final Units ONE = new Units(Map.of());
    static final Key LENGTH = new Key(Kind.LENGTH, "");
    static final Key TIME = new Key(Kind.TIME, "");
    static final Key OBJECTIVE = new Key(Kind.OBJECTIVE, "");
    static final Key CONSTRAINT = new Key(Kind.CONSTRAINT, "");

    enum Kind {
        LENGTH,
        TIME,
        OBJECTIVE,
        CONSTRAINT,
        UNKNOWN,
        EQUATION
    }

    record Key(Kind kind, String name) {}

    static Key unknown(String name) {
        return new Key(Kind.UNKNOWN, name);
    }

    static Key equation(String field) {
        return new Key(Kind.EQUATION, field);
    }

    /** Every quantity that a problem has. */
    static List<Key> keys(Physics physics, Design design) {
        List<Key> keys = new ArrayList<>(List.of(LENGTH));
        if (physics.time() != null) {
            keys.add(TIME);
        }
        physics.fields().forEach(field -> keys.addAll(List.of(unknown(field.name()), equation(field.name()))));
        design.controls().forEach(control -> keys.add(unknown(control.name())));
        if (design.kind() != ControlKind.NONE) {
            keys.add(OBJECTIVE);
        }
        if (design.constraint() != null) {
            keys.add(CONSTRAINT);
        }
        return keys;
    }

    /** None, SI units, one factor of 1e±9, or an independent factor up to that on everything. */
    static Units draw(Sampler sampler, Physics physics, Design design) {
        double choice = sampler.uniform(0, 1);
        if (sampler.mild() || choice < 0.1) {
            sampler.note("units=1");
            return ONE;
        }
        if (choice < 0.4) {
            sampler.note("units=SI");
            return si(physics, design);
        }
        List<Key> keys = keys(physics, design);
        if (choice < 0.55) {
            Key key = sampler.oneOf(keys);
            String name = Sampler.label(key.kind()) + (key.name().isEmpty() ? "" : "-" + key.name());
            return ONE.with(key, sampler.note("units:" + name, Math.pow(1e9, sampler.sign())));
        }
        sampler.note("units=any");
        Units units = ONE;
        for (Key key : keys) {
            double sign = key.kind() == Kind.EQUATION && sampler.chance(0.2) ? -1 : 1;
            units = units.with(key, sign * sampler.logUniform(1e-9, 1e9));
        }
        return units;
    }

    double of(Key key) {
        return sizes.getOrDefault(key, 1.0);
    }

    Units with(Key key, double size) {
        Map<Key, Double> changed = new HashMap<>(sizes);
        changed.put(key, size);
        return new Units(changed);
    }

    private static Units si(Physics physics, Design design) {
        Field.Si first = physics.fields().get(0).si();
        Units units = ONE.with(LENGTH, physics.metres())
                .with(TIME, physics.time() == null ? 1 : physics.time().seconds())
                .with(OBJECTIVE, first.value() * first.value());
        for (Field field : physics.fields()) {
            units = units.with(unknown(field.name()), field.si().value())
                    .with(equation(field.name()), field.si().equation());
        }
        double control = switch (design.kind()) {
            case DISTRIBUTED, SCALARS -> first.equation() * design.gain();
            case FLUX -> first.equation() * design.gain() * physics.metres();
            case DIRICHLET -> first.value();
            case COEFFICIENT, NONE -> 1;
        };
        for (Design.Control each : design.controls()) {
            units = units.with(unknown(each.name()), control);
        }
        return units.with(CONSTRAINT, control);
    }
}
