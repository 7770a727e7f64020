package org.virtloom.model.check;

import java.util.List;
import java.util.Optional;

/**
 * What an operation's checks found, and what it would then do.
 *
 * @param plan empty only if a blocker made planning impossible
 */
public record Checked<P>(Optional<P> plan, List<Finding> findings) {
    public static <P> Checked<P> of(P plan, List<Finding> findings) {
        return new Checked<>(Optional.of(plan), Finding.worstFirst(findings));
    }

    /** A result without findings. */
    public static <P> Checked<P> of(P plan) {
        return of(plan, List.of());
    }

    public static <P> Checked<P> blocked(Finding blocker) {
        return new Checked<>(Optional.empty(), List.of(blocker));
    }

    /** The most severe finding that stops the operation. */
    public Optional<Finding> obstacle(Accepted accepted) {
        return findings.stream().filter(accepted::stops).findFirst();
    }
}
