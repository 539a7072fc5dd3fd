package org.costate.run;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Recognises YARN's second attempt at an application, which gets the arguments of the first. */
final class YarnAttempt {
    /** container_[eEPOCH_]CLUSTER_APPLICATION_ATTEMPT_NUMBER */
    private static final Pattern CONTAINER = Pattern.compile("container_(?:e\\d+_)?(\\d+_\\d+)_(\\d+)_\\d+");

    private YarnAttempt() {}

    /** The container that this process runs in, if any. */
    static @Nullable String container() {
        return System.getenv("CONTAINER_ID");
    }

    /** Whether two containers belong to different attempts at one application. */
    static boolean isRetry(@Nullable String earlier, @Nullable String later) {
        Matcher first = CONTAINER.matcher(String.valueOf(earlier));
        Matcher second = CONTAINER.matcher(String.valueOf(later));
        return first.matches()
                && second.matches()
                && first.group(1).equals(second.group(1))
                && !first.group(2).equals(second.group(2));
    }
}
