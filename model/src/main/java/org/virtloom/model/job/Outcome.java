package org.virtloom.model.job;

import java.util.List;
import java.util.Optional;
import org.virtloom.model.check.Finding;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Text;

/**
 * How a job ended. Colour, prose and exit status all follow from it.
 *
 * @param detail the original message behind a failure, or empty
 * @param value what the job made or found, where it has one
 * @param findings the checks, when one of them stopped the job; else what was found to explain a failure
 * @param leftovers the names of what the job created and could not remove; the text names them too
 */
public record Outcome<T>(
        Kind kind, Text text, String detail, Optional<T> value, List<Finding> findings, List<String> leftovers) {
    /** The ways in which a job can end. */
    public enum Kind {
        SUCCEEDED,
        /** A check stopped it, and nothing was changed. */
        BLOCKED,
        /** Nothing was changed, or all changes were undone. */
        FAILED,
        CANCELLED,
        /** It failed, and some of its changes remain. */
        PARTLY_DONE,
        /** The host could not be asked, or does not report it. */
        UNKNOWN
    }

    public static <T> Outcome<T> of(Kind kind, Text text) {
        return of(kind, new Failure(text, ""));
    }

    public static <T> Outcome<T> of(Kind kind, Failure failure) {
        return new Outcome<>(kind, failure.cause(), failure.detail(), Optional.empty(), List.of(), List.of());
    }

    public static <T> Outcome<T> succeeded(Text text) {
        return of(Kind.SUCCEEDED, text);
    }

    public static <T> Outcome<T> succeeded(Text text, T value) {
        return Outcome.<T>succeeded(text).withValue(value);
    }

    /** {@code reason} is the first of the findings that stop the job. */
    public static <T> Outcome<T> blocked(Finding reason, List<Finding> findings) {
        return new Outcome<>(
                Kind.BLOCKED, reason.text(), reason.advice().toString(), Optional.empty(), findings, List.of());
    }

    public Outcome<T> withValue(T made) {
        return new Outcome<>(kind, text, detail, Optional.of(made), findings, leftovers);
    }

    public Outcome<T> withText(Text other) {
        return new Outcome<>(kind, other, detail, value, findings, leftovers);
    }

    public Outcome<T> withFindings(List<Finding> causes) {
        return new Outcome<>(kind, text, detail, value, causes, leftovers);
    }

    public Outcome<T> withLeftovers(List<String> names) {
        return new Outcome<>(kind, text, detail, value, findings, List.copyOf(names));
    }

    public boolean is(Kind wanted) {
        return kind == wanted;
    }

    public boolean isSuccess() {
        return kind == Kind.SUCCEEDED;
    }

    /** Whether it ended in any way other than success or cancellation. */
    public boolean isTrouble() {
        return kind != Kind.SUCCEEDED && kind != Kind.CANCELLED;
    }

    public Failure failure() {
        return new Failure(text, detail);
    }
}
