package org.virtloom.tests.operation;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabSystem;

/** Gives a test a {@link Testbed}: on the daemons that {@code @OnEachDriver} has chosen, or else simulated. */
public final class Testbeds implements ParameterResolver {
    private final Optional<LabSystem> system;

    public Testbeds() {
        this(Optional.empty());
    }

    public Testbeds(Optional<LabSystem> system) {
        this.system = system;
    }

    /** The daemons are started when they are first used, and serve all such tests, which leave them empty. */
    static Testbed on(ExtensionContext context, LabSystem system) {
        ExtensionContext.Store store =
                context.getRoot().getStore(ExtensionContext.Namespace.create(Testbeds.class, system));
        return Testbed.on(List.of(
                () -> store.getOrComputeIfAbsent("first", key -> LabHost.start(system), LabHost.class),
                () -> store.getOrComputeIfAbsent("second", key -> LabHost.start(system), LabHost.class)));
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return parameter.getParameter().getType() == Testbed.class;
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
        // The store closes it after the test.
        return context.getStore(ExtensionContext.Namespace.GLOBAL)
                .getOrComputeIfAbsent(
                        Testbed.class,
                        key -> system.map(real -> on(context, real)).orElseGet(Testbed::simulated));
    }
}
