package org.costate.model;

import java.nio.charset.StandardCharsets;
import org.costate.form.Slot;
import org.costate.input.InputException;

/** A Jazzer target: any text, in any place of a case, gives a model or an {@link InputException} with a place. */
public final class ExpressionFuzzer {
    private ExpressionFuzzer() {}

    /** The first byte chooses the dimension and the place, and the rest is the expression. */
    public static void fuzzerTestOneInput(byte[] input) {
        if (input.length > 0) {
            isAccepted(Byte.toUnsignedInt(input[0]), new String(input, 1, input.length - 1, StandardCharsets.UTF_8));
        }
    }

    static boolean isAccepted(int choice, String text) {
        CaseBuilder builder = new CaseBuilder()
                .time(1, 2, CaseDefinition.Scheme.BACKWARD_EULER, false)
                .parameter("k", "2")
                .state("u", "v", 2, true)
                .state("p", "q", 1, false)
                .control("a", 0, false)
                .given("w", 1, true)
                .weak("(dot(u - w, v) + (p - a)*q)*dx");
        switch (choice / 3 % 7) {
            case 0 -> builder.output("o", text);
            case 1 -> builder.minimize(text);
            case 2 -> builder.weak(text);
            case 3 -> builder.dirichlet("u", text);
            case 4 -> builder.parameter("e", text);
            case 5 -> builder.observe(text, 1, new double[1 + choice % 3], new double[1], new double[1]);
            default -> builder.define("e", text).output("o", "inner(e, e)*ds");
        }
        try {
            Model model = builder.model(1 + choice % 3);
            model.warnings();
            model.lagrangian()
                    .scalars()
                    .forEach(scalar -> scalar.hessian(Slot::isStateOrControl, Slot::isStateOrControl));
            return true;
        } catch (InputException refusal) {
            if (refusal.place().line() == 0 || (refusal.reason().contains("\"null\"") && !text.contains("null"))) {
                throw new AssertionError("a message lacks its place or a name", refusal);
            }
            return false;
        }
    }
}
