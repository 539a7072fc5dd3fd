package org.costate.verification.manufactured;

import java.util.ArrayList;
import java.util.List;
import org.costate.verification.manufactured.Physics.Response;

/**
 * The controls of a draw, without dimensions, and its optimum.
 *
 * <p>The objective is a sum of squares about the optimum, less the derivative there of the Lagrangian's other terms, at
 * chosen multipliers. The first-order conditions then hold, with strict complementarity. With linear equations the
 * problem is strictly convex. Otherwise the adjoint is so small that the equations' curvature stays well below the
 * weight of the regularisation.
 *
 * @param weight that of the regularisation, beside a response of order 1
 * @param smoothing the length below which the regularisation is that of the gradient, or 0
 * @param gain the source or flux of a control of 1
 * @param adjoint the size of the equations' multipliers
 * @param constraint null if there is none
 * @param method empty for the default
 */
record Design(
        ControlKind kind,
        List<Control> controls,
        double weight,
        double smoothing,
        double gain,
        double adjoint,
        Limit constraint,
        String method) {
    static final Design SIMULATION = new Design(ControlKind.NONE, List.of(), 0, 0, 0, 0, null, "");

    /**
     * @param degree 0 for a number
     * @param lower infinite if there is none, like {@code upper}
     * @param multiplier that of the bounds, as a density: positive where the upper one is active
     */
    record Control(
            String name,
            int degree,
            boolean vector,
            String exact,
            double initial,
            double lower,
            double upper,
            String multiplier) {}

    /** What a constraint takes the mean of. */
    enum Quantity {
        STATE,
        CONTROL,
        SQUARED_CONTROL
    }

    /** A mean that is 1 at the optimum, and its limits. */
    record Limit(Quantity quantity, double lower, double upper, double multiplier) {}

    private enum Bounds {
        UNBOUNDED,
        INACTIVE_BOUNDS,
        ACTIVE_BOUNDS
    }

    private static final double NONE = Double.POSITIVE_INFINITY;

    static Design draw(Sampler sampler, ControlKind kind, Physics physics) {
        if (kind == ControlKind.NONE) {
            return SIMULATION;
        }
        Bounds bounds = sampler.oneOf(
                kind == ControlKind.DIRICHLET
                        ? List.of(Bounds.UNBOUNDED, Bounds.UNBOUNDED, Bounds.INACTIVE_BOUNDS)
                        : List.of(
                                Bounds.UNBOUNDED,
                                Bounds.UNBOUNDED,
                                Bounds.INACTIVE_BOUNDS,
                                Bounds.ACTIVE_BOUNDS,
                                Bounds.ACTIVE_BOUNDS));
        sampler.note(bounds);
        String method = method(sampler, physics, bounds);
        double weight = sampler.note("alpha", 1 / sampler.ratio(weakest(kind, physics, method), 0));
        List<Control> controls = controls(sampler, kind, physics, bounds, weight);
        boolean field = kind == ControlKind.DISTRIBUTED || kind == ControlKind.COEFFICIENT;
        double smoothing = field && sampler.chance(0.3)
                ? sampler.note("smoothing", 0.1 * physics.grid().thickness())
                : 0;
        double stiffness = physics.response().stiffness();
        return new Design(
                kind,
                controls,
                weight,
                smoothing,
                kind == ControlKind.FLUX ? Math.min(1, stiffness) : stiffness,
                weight * adjoint(sampler, kind, physics),
                sampler.chance(0.35) ? limit(sampler, kind, physics, controls, weight) : null,
                method);
    }

    /** The side that the controls are on, or nothing. */
    String side() {
        return kind == ControlKind.FLUX ? "right" : kind == ControlKind.DIRICHLET ? "left" : "";
    }

    private static String method(Sampler sampler, Physics physics, Bounds bounds) {
        if (sampler.mild() || sampler.chance(0.75)) {
            // A run chooses this one in time, and a team of threads must be told.
            return physics.time() == null ? "" : "gauss-newton-cg";
        }
        List<String> methods = new ArrayList<>(List.of("newton-cg", "gauss-newton-cg", "lbfgs"));
        if (physics.time() == null) {
            methods.add("n-rsqp");
            if (bounds == Bounds.UNBOUNDED) {
                methods.add("qn-rsqp");
            }
        }
        String method = sampler.oneOf(methods);
        sampler.note(method);
        return method;
    }

    /**
     * One over the least weight. An error of the tolerance in the state moves the control by that over the weight's
     * root, and an offset multiplies it. Methods without second derivatives are meant for well-conditioned problems.
     */
    private static double weakest(ControlKind kind, Physics physics, String method) {
        double offset = Math.max(1, physics.fields().get(0).si().offset());
        double most = switch (method) {
            case "lbfgs" -> 10;
            case "qn-rsqp" -> 100;
            default -> kind == ControlKind.COEFFICIENT ? 1e4 : 1e6;
        };
        return Math.min(most, 1e6 / (offset * offset));
    }

    /** Per unit of weight. At 1 over the stiffness, the adjoint balances the regularisation, as in a real problem. */
    private static double adjoint(Sampler sampler, ControlKind kind, Physics physics) {
        Response response = physics.response();
        double thickness = physics.grid().thickness();
        double size = sampler.sign() * sampler.uniform(0.3, 1);
        double curvature = response.curvature() + (kind == ControlKind.COEFFICIENT ? 5 * response.peak() : 0);
        double resistance = kind == ControlKind.DIRICHLET
                ? Math.max(response.stiffness(), response.peak() / (thickness * thickness))
                : response.stiffness();
        return size / Math.max(resistance, 10 * curvature / thickness);
    }

    private static List<Control> controls(
            Sampler sampler, ControlKind kind, Physics physics, Bounds bounds, double weight) {
        Grid grid = physics.grid();
        Field state = physics.fields().get(0);
        if (kind == ControlKind.DIRICHLET) {
            double far = bounds == Bounds.UNBOUNDED ? NONE : 10;
            int degree = grid.dimension() == 1 ? 0 : state.degree();
            String exact = degree == 0 ? state.exact().replace("X", "0") : state.exact();
            return List.of(new Control("d", degree, state.vector(), exact, 0, -far, far, "0"));
        }
        double sign = sampler.sign();
        if (kind == ControlKind.SCALARS || (kind == ControlKind.FLUX && grid.dimension() == 1)) {
            List<Control> numbers = new ArrayList<>();
            for (int i = 0; i < (kind == ControlKind.SCALARS ? 3 : 1); i++) {
                boolean active = i == 0 && bounds == Bounds.ACTIVE_BOUNDS;
                double value = sampler.uniform(0.3, 0.8);
                numbers.add(bounded(
                        sampler, "d" + i, 0, "" + value, sign, bounds, active ? value : 1, "" + (active ? weight : 0)));
            }
            return numbers;
        }
        int axis = kind == ControlKind.FLUX ? 1 : 0;
        if (bounds == Bounds.ACTIVE_BOUNDS) {
            // The control rises to its bound at a face of the grid. Hat functions are positive, so each node from
            // there on has a positive multiplier.
            String along = Grid.AXES.get(axis);
            double face = grid.face(axis, sampler.uniform(0.3, 0.8));
            String exact = "0.2 + 0.5*min(%s/%s, 1)".formatted(along, face);
            String multiplier = "where(%s > %s, %s, 0)".formatted(along, face, weight * sampler.uniform(0.3, 1));
            return List.of(bounded(sampler, "d", 1, exact, sign, bounds, 0.7, multiplier));
        }
        int degree = sampler.chance(0.25) ? state.degree() : 1;
        if (state.vector() && kind != ControlKind.COEFFICIENT && bounds == Bounds.UNBOUNDED) {
            String exact = grid.vector(i -> "0.5 + 0.2*" + grid.polynomial(sampler, degree));
            return List.of(new Control("d", degree, true, exact, 0, -NONE, NONE, "0"));
        }
        return List.of(
                bounded(sampler, "d", degree, "0.6 + 0.2*" + grid.polynomial(sampler, degree), sign, bounds, 2, "0"));
    }

    /** A control between 0 and {@code far}, or its mirror image. It may start on the bound at 0, or have none there. */
    private static Control bounded(
            Sampler sampler,
            String name,
            int degree,
            String exact,
            double sign,
            Bounds bounds,
            double far,
            String multiplier) {
        double near = bounds == Bounds.UNBOUNDED ? -NONE : sampler.oneOf(List.of(0.0, -1.0, -NONE));
        double end = bounds == Bounds.UNBOUNDED ? NONE : far;
        return new Control(
                name,
                degree,
                false,
                sign + "*(" + exact + ")",
                sampler.chance(0.7) ? 0 : 0.1 * sign,
                sign > 0 ? near : -end,
                sign > 0 ? end : -near,
                sign + "*" + multiplier);
    }

    /** Its gradient is independent of those of the active bounds, and the feasible set of a linear problem is convex. */
    private static Limit limit(
            Sampler sampler, ControlKind kind, Physics physics, List<Control> controls, double weight) {
        if (controls.size() == 1 && controls.get(0).degree() == 0) {
            return null;
        }
        List<Quantity> quantities = new ArrayList<>(List.of(Quantity.CONTROL, Quantity.SQUARED_CONTROL));
        if (kind == ControlKind.DISTRIBUTED && physics.response().positive()) {
            quantities.addAll(List.of(Quantity.STATE, Quantity.STATE));
        }
        Quantity quantity = sampler.oneOf(quantities);
        Response response = physics.response();

        // The multiplier of a constraint on the state adds to the adjoint's effect, and is kept as small.
        double multiplier = weight * sampler.uniform(0.3, 1) / (response.curvature() > 0 ? 10 : 1);
        List<Limit> limits =
                new ArrayList<>(List.of(new Limit(quantity, -NONE, 1, multiplier), new Limit(quantity, -NONE, 1.5, 0)));
        if (quantity != Quantity.SQUARED_CONTROL) {
            limits.add(new Limit(quantity, 1, 1, sampler.sign() * multiplier));
            limits.add(new Limit(quantity, 1, 2, -multiplier));
        }
        Limit limit = sampler.oneOf(limits);
        sampler.note((limit.multiplier == 0 ? "inactive" : limit.lower == limit.upper ? "equal" : "active") + "-"
                + Sampler.label(quantity) + "-constraint");
        return limit;
    }
}
