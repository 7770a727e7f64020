package org.virtloom.tests.contract;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.virtloom.tests.lab.DriverRuns;
import org.virtloom.tests.lab.Lab;
import org.virtloom.tests.lab.LabSystem;
import org.virtloom.tests.operation.Testbeds;

/**
 * Takes the place of {@code @Test} in a contract. The test gets a {@link ContractMachine} or a {@link Testbed} on the
 * built-in driver, and then on each of the lab's daemons, which are the authority.
 */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@Tag("contract")
@Tag("lab")
@Tag("built-in")
@TestTemplate
@ExtendWith(OnEachDriver.Runs.class)
public @interface OnEachDriver {
    /** One run for each driver. */
    final class Runs extends DriverRuns {
        Runs() {
            super(true);
        }

        @Override
        protected List<Extension> extensions(Optional<LabSystem> system) {
            return system.isPresent()
                    ? List.of(new Lab(), new Machines(system), new Testbeds(system))
                    : List.of(new Machines(system), new Testbeds(system));
        }
    }

    /** Makes the machine on a system's daemon, or else on the built-in driver. */
    record Machines(Optional<LabSystem> system) implements ParameterResolver {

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
