package org.costate.cluster;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** What a task returns. It never throws, because Spark would keep only the text of a barrier task's exception. */
sealed interface Reply extends Serializable {
    /** The task ran. The value is left out where the driver does not want it. */
    record Done(@Nullable Serializable value) implements Reply {}

    /** The task threw this of its own accord. */
    record Threw(Throwable failure) implements Reply {}

    /** The task could not go on, because of something that happened elsewhere. */
    record Stopped(String reason) implements Reply {}

    /** No task ran, because one of them is not where its worker is. */
    record Misplaced() implements Reply {}
}
