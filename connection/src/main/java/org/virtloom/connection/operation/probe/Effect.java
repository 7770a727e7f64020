package org.virtloom.connection.operation.probe;

import java.util.Optional;
import org.virtloom.connection.wire.Done;

/** The effect that a call with a lost reply had on the host. */
public sealed interface Effect<R> {
    /** It was carried out, and this would have been the answer. */
    record Made<R>(R reply) implements Effect<R> {}

    /** The call had no effect. */
    record NotMade<R>() implements Effect<R> {}

    /** The host may still be working on it. */
    record UnderWay<R>() implements Effect<R> {}

    /** The effect cannot be seen, or someone else has changed the same thing. */
    record Unclear<R>() implements Effect<R> {}

    static Effect<Done> madeIf(boolean made) {
        return madeIf(Optional.of(Done.DONE).filter(done -> made));
    }

    static <R> Effect<R> madeIf(Optional<R> reply) {
        return reply.<Effect<R>>map(Made::new).orElseGet(NotMade::new);
    }
}
