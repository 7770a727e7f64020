package org.virtloom.tests.lab;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContextProvider;

/** Runs a test once for each of the lab's daemons, and before that on the built-in driver where that is wanted. */
public abstract class DriverRuns implements TestTemplateInvocationContextProvider {
    private final boolean builtInToo;

    protected DriverRuns(boolean builtInToo) {
        this.builtInToo = builtInToo;
    }

    /** The system is empty for the built-in driver. */
    protected List<Extension> extensions(Optional<LabSystem> system) {
        return List.of();
    }

    @Override
    public boolean supportsTestTemplate(ExtensionContext context) {
        return true;
    }

    @Override
    public Stream<TestTemplateInvocationContext> provideTestTemplateInvocationContexts(ExtensionContext context) {
        Stream<Optional<LabSystem>> builtIn = builtInToo ? Stream.of(Optional.empty()) : Stream.empty();
        Stream<LabSystem> real = builtInToo && Lab.LEFT_OUT ? Stream.empty() : LabSystem.each();
        return Stream.concat(builtIn, real.map(Optional::of)).map(system -> new Run(system, extensions(system)));
    }

    private record Run(Optional<LabSystem> system, List<Extension> more) implements TestTemplateInvocationContext {
        @Override
        public String getDisplayName(int index) {
            return system.map(LabSystem::toString).orElse("the built-in driver");
        }

        @Override
        public List<Extension> getAdditionalExtensions() {
            return more;
        }
    }
}
