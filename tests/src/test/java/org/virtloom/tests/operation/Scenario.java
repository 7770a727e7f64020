package org.virtloom.tests.operation;

import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.wire.Call;
import org.virtloom.model.job.Outcome;

/**
 * One use of an operation, for {@link LostLinkTest}.
 *
 * @param setUp prepares a fresh testbed, and gives the operation; it runs with all warnings accepted
 * @param mayEndUnknown the calls that leave no trace on the host
 * @param mayFailAfter the calls whose lost answer may end the operation although the host carried them out
 * @param repeatsAfterLooking whether it resends a change after checking that the host never received it
 * @param firstCut the link is cut from the first such call on
 * @param alsoCheck asserts what else must hold after any outcome
 */
public record Scenario(
        String name,
        Function<Testbed, Operation<?, ?>> setUp,
        Set<Class<?>> mayEndUnknown,
        Set<Class<?>> mayFailAfter,
        BiConsumer<Testbed, Outcome<?>> alsoCheck,
        boolean repeatsAfterLooking,
        boolean onDaemonToo,
        Predicate<Call<?>> firstCut) {
    public static Scenario of(String name, Function<Testbed, Operation<?, ?>> setUp) {
        return new Scenario(name, setUp, Set.of(), Set.of(), (bed, outcome) -> {}, false, false, call -> true);
    }

    public Scenario unknownAt(Class<?>... calls) {
        return new Scenario(
                name, setUp, Set.of(calls), mayFailAfter, alsoCheck, repeatsAfterLooking, onDaemonToo, firstCut);
    }

    /** For calls that belong to their connection, such as one that opens a stream. */
    public Scenario failingAfter(Class<?>... calls) {
        return new Scenario(
                name, setUp, mayEndUnknown, Set.of(calls), alsoCheck, repeatsAfterLooking, onDaemonToo, firstCut);
    }

    public Scenario checking(BiConsumer<Testbed, Outcome<?>> assertions) {
        return new Scenario(
                name, setUp, mayEndUnknown, mayFailAfter, assertions, repeatsAfterLooking, onDaemonToo, firstCut);
    }

    public Scenario repeatingAfterLooking() {
        return new Scenario(name, setUp, mayEndUnknown, mayFailAfter, alsoCheck, true, onDaemonToo, firstCut);
    }

    public Scenario alsoOnDaemon() {
        return new Scenario(name, setUp, mayEndUnknown, mayFailAfter, alsoCheck, repeatsAfterLooking, true, firstCut);
    }

    /** For an operation that begins with another, whose own scenario covers the calls before this one. */
    public Scenario cutFrom(Class<?> first) {
        return new Scenario(
                name,
                setUp,
                mayEndUnknown,
                mayFailAfter,
                alsoCheck,
                repeatsAfterLooking,
                onDaemonToo,
                first::isInstance);
    }
}
