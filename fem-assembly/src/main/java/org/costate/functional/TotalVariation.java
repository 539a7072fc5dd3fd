package org.costate.functional;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.assembly.Bilinear;
import org.costate.form.ExpressionGraph;
import org.costate.form.Form;
import org.costate.form.Integral;
import org.costate.form.Op;
import org.costate.form.Partial;
import org.costate.form.Scalar;
import org.costate.form.SecondPartial;
import org.costate.form.Slot;
import org.costate.problem.Lineage;
import org.costate.space.NodalValues;
import org.costate.space.Space;

/**
 * The primal-dual Hessian of Chan, Golub and Mulet (1999) for terms s = √q, where q is quadratic in the controls, as in
 * total variation. With n = ∇s, Newton's Hessian (∇²q/2 - n nᵀ)/s has almost no curvature along a steep gradient, and
 * its steps overshoot. The primal-dual one has sym(w nᵀ) for n nᵀ, where w follows n by Newton's method on w s = ∇q/2,
 * and is kept within the unit ball (Hintermüller and Stadler, 2006).
 *
 * <p>No w is stored. It is an expression of the last few iterates, whose controls are slots with twice their age added to
 * the time order. Where these are all equal, the Hessian is Newton's.
 */
public final class TotalVariation {
    /** The number of earlier iterates that w remembers. */
    private static final int MEMORY = Lineage.LENGTH;

    /**
     * Where z has just changed by many times its size, w says little of the next step. It is shrunk by 1 + this · ‖δz‖/‖z‖,
     * towards the lagged diffusivity w = 0, whose steps never overshoot (Vogel and Oman, 1996). That vanishes as fast as
     * the steps do, so convergence stays quadratic. A factor of 1 is so cautious that sharp edges creep.
     */
    private static final double DAMPING = 0.25;

    private static final Slot ROOT = Slot.of(Slot.Kind.RESULT, -1, 0);

    private TotalVariation() {}

    /** What is to be added to Newton's second derivatives of a form. It is empty if the form has no such term. */
    public static Bilinear correction(Form form) {
        Bilinear sum = new Bilinear(Map.of(), List.of());
        for (Integral integral : form.integrals()) {
            List<SecondPartial> list = correction(integral.integrand());
            sum = list.isEmpty() ? sum : sum.plus(new Bilinear(Map.of(integral.measure(), list), List.of()));
        }
        return sum;
    }

    /** Likewise for one integrand, or for a term in scalar controls. */
    public static List<SecondPartial> correction(Scalar scalar) {
        Map<List<Slot>, Scalar> entries = new LinkedHashMap<>();
        new ExpressionGraph(List.of(scalar))
                .nodes().stream().filter(TotalVariation::isRoot).forEach(root -> correct(scalar, root, entries));
        List<SecondPartial> list = new ArrayList<>();
        entries.forEach((slots, value) -> list.add(new SecondPartial(slots.get(0), slots.get(1), value)));
        return list;
    }

    /** Takes each control of some age from the nodal arrays of the earlier iterates, which are newest first. */
    public static NodalValues withEarlier(Space space, NodalValues present, List<double[][]> earlier) {
        return slot -> isControl(slot) && slot.timeOrder() > 1 && !earlier.isEmpty()
                ? space.values(earlier.get(Math.min(slot.timeOrder() / 2, earlier.size()) - 1), 0)
                        .of(slot)
                : present.of(slot);
    }

    private static boolean isControl(Slot slot) {
        return slot.is(Slot.Kind.CONTROL);
    }

    private static boolean isRoot(Scalar node) {
        return node.op() == Op.SQRT
                && !node.dependsOn(Slot.Kind.STATE)
                && node.operands().get(0).degree(slot -> isControl(slot) ? 1 : 0) == 2;
    }

    /** Adds ∂f/∂s · sym((n - w) nᵀ)/s. */
    private static void correct(Scalar integrand, Scalar root, Map<List<Slot>, Scalar> entries) {
        Scalar factor = integrand
                .replace(root, Scalar.of(ROOT))
                .derivative(ROOT)
                .substitute(slot -> slot.equals(ROOT) ? root : Scalar.of(slot))
                .over(root.times(2));
        Scalar q = root.operands().get(0);
        Scalar[] shares = dual(q);
        List<Partial> slopes = q.gradient(TotalVariation::isControl);
        for (Partial row : slopes) {
            Scalar gap = row.value().over(root.times(2));
            for (int age = 0; age <= MEMORY; age++) {
                gap = gap.minus(shares[age].times(aged(row.value(), age)).times(0.5));
            }
            for (Partial column : slopes) {
                Scalar half = factor.times(gap).times(column.value().over(root.times(2)));
                entries.merge(List.of(row.slot(), column.slot()), half, Scalar::plus);
                entries.merge(List.of(column.slot(), row.slot()), half, Scalar::plus);
            }
        }
    }

    /**
     * Write q = ‖z‖² with z affine in the controls. The dual is a unit vector v = Σ share[age] z[age], and w = v · ∇z.
     * A Newton step from z to z' makes it (z' - v ⟨z, z' - z⟩/‖z‖)/‖z‖.
     */
    private static Scalar[] dual(Scalar q) {
        Scalar[] shares = new Scalar[MEMORY + 1];
        Arrays.fill(shares, Scalar.ZERO);
        shares[MEMORY] = Scalar.ONE.over(sqrt(aged(q, MEMORY)));
        for (int age = MEMORY - 1; age >= 0; age--) {
            Scalar square = aged(q, age + 1);
            Scalar growth = inner(q, age + 1, age).minus(square).over(sqrt(square));
            Scalar overlap = Scalar.ZERO;
            for (int older = age + 1; older <= MEMORY; older++) {
                overlap = overlap.plus(shares[older].times(inner(q, older, age)));
            }
            Scalar length =
                    sqrt(aged(q, age).minus(growth.times(overlap).times(2)).plus(growth.times(growth)));
            for (int older = age + 1; older <= MEMORY; older++) {
                shares[older] = shares[older].times(growth).over(length).negated();
            }
            shares[age] = Scalar.ONE.over(length);
        }
        Scalar moved = q.plus(aged(q, 1)).minus(inner(q, 1, 0).times(2));
        Scalar damping = Scalar.ONE.plus(
                sqrt(Scalar.apply(Op.MAX, moved, Scalar.ZERO).over(q)).times(DAMPING));
        Arrays.setAll(shares, age -> shares[age].over(damping));
        return shares;
    }

    /** ⟨z[a], z[b]⟩ = q[a] + ∇q[a] · (m[b] - m[a])/2. */
    private static Scalar inner(Scalar q, int a, int b) {
        Scalar at = aged(q, a);
        return at.plus(at.along(
                        slot -> isControl(slot) ? Scalar.of(aged(slot, b)).minus(Scalar.of(slot)) : Scalar.ZERO)
                .times(0.5));
    }

    private static Scalar aged(Scalar scalar, int age) {
        return scalar.substitute(slot -> Scalar.of(isControl(slot) ? aged(slot, age) : slot));
    }

    private static Slot aged(Slot slot, int age) {
        return slot.withTimeOrder(2 * age + slot.timeOrder() % 2);
    }

    private static Scalar sqrt(Scalar scalar) {
        return Scalar.apply(Op.SQRT, scalar);
    }
}
