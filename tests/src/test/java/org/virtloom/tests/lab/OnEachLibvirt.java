package org.virtloom.tests.lab;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.Extension;
import org.virtloom.tests.operation.Testbeds;

/**
 * Takes the place of {@code @Test} where libvirt's versions differ. The test gets a {@link LabHost} of the default
 * libvirt, and then one of the installed libvirt.
 */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@LabTest
@TestTemplate
@ExtendWith(OnEachLibvirt.Runs.class)
public @interface OnEachLibvirt {
    /** One run for each system. */
    final class Runs extends DriverRuns {
        Runs() {
            super(false);
        }

        @Override
        protected List<Extension> extensions(Optional<LabSystem> system) {
            return List.of(
                    (BeforeEachCallback) context -> Lab.choose(context, system.orElseThrow()), new Testbeds(system));
        }
    }
}
