package org.costate.form;

import java.util.List;

/** A parsed expression. The offset is that of the character that a message about the node should point at. */
sealed interface Syntax {
    int offset();

    record Literal(int offset, double value) implements Syntax {}

    record Name(int offset, String text) implements Syntax {}

    record Negation(int offset, Syntax operand) implements Syntax {}

    /** Operators applied from left to right. It is flat, so that a long sum is not a deep tree. */
    record Chain(int offset, Syntax first, List<Link> links) implements Syntax {}

    record Link(int offset, char operator, Syntax operand) {}

    record Comparison(int offset, String operator, Syntax left, Syntax right) implements Syntax {}

    record Call(int offset, String function, List<Syntax> arguments) implements Syntax {}

    record Row(int offset, List<Syntax> entries) implements Syntax {}

    record Index(int offset, Syntax tensor, List<Syntax> indices) implements Syntax {}

    record Over(int offset, Measure.Kind kind, List<Name> groups) implements Syntax {}

    record Inside(int offset, List<Name> regions) implements Syntax {}
}
