package org.virtloom.tests.contract;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.TestTemplateInvocationContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContextProvider;
import org.virtloom.tests.lab.Lab;
import org.virtloom.tests.lab.LabSystem;

/**
 * Takes the place of {@code @Test} in a contract. The test gets a {@link ContractMachine} on the built-in driver, and
 * then on each of the lab's daemons, which are the authority.
 */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@Tag("contract")
@Tag("lab")
@TestTemplate
@ExtendWith(OnEachDriver.Runs.class)
@interface OnEachDriver {
    /** One run for each driver. */
    final class Runs implements TestTemplateInvocationContextProvider {
        @Override
        public boolean supportsTestTemplate(ExtensionContext context) {
            return true;
        }

        @Override
        public Stream<TestTemplateInvocationContext> provideTestTemplateInvocationContexts(ExtensionContext context) {
            return Stream.concat(
                            Stream.of(Optional.<LabSystem>empty()),
                            LabSystem.each().map(Optional::of))
                    .map(Run::new);
        }
    }

    /** A run on a system's daemon, or else on the built-in driver. */
    record Run(Optional<LabSystem> system) implements TestTemplateInvocationContext, ParameterResolver {
        @Override
        public String getDisplayName(int index) {
            return system.map(LabSystem::toString).orElse("the built-in driver");
        }

        @Override
        public List<Extension> getAdditionalExtensions() {
            return system.isPresent() ? List.of(new Lab(), this) : List.of(this);
        }

        @Override
        public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
            return parameter.getParameter().getType() == ContractMachine.class;
        }

        @Override
        public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
            // The store closes it after the test.
            return context.getStore(ExtensionContext.Namespace.GLOBAL)
                    .getOrComputeIfAbsent(
                            ContractMachine.class,
                            key -> system.map(real -> ContractMachine.on(Lab.sharedHost(context, real)))
                                    .orElseGet(ContractMachine::simulated));
        }
    }
}
