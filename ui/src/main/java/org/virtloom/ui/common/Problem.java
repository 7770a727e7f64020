package org.virtloom.ui.common;

import org.virtloom.connection.driver.Failure;

/**
 * A failure as views show it.
 *
 * @param detail the original message, or empty
 */
public record Problem(String cause, String detail) {
    public static Problem of(Throwable thrown) {
        return of(Failure.of(thrown));
    }

    public static Problem of(Failure failure) {
        return new Problem(failure.cause(), failure.detail());
    }
}
