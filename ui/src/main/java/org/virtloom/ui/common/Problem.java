package org.virtloom.ui.common;

import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Failure;
import org.virtloom.model.text.Messages;

/**
 * A failure as views show it.
 *
 * @param detail the original message, or empty
 */
public record Problem(String cause, String detail) {
    public static Problem of(Throwable thrown) {
        Failure failure = Failure.of(thrown);
        return ConnectionException.hidesOutcome(thrown)
                ? new Problem(failure.cause() + " " + Messages.get("jobs.lost.maybe"), failure.detail())
                : of(failure);
    }

    public static Problem of(Failure failure) {
        return new Problem(failure.cause(), failure.detail());
    }
}
