package org.virtloom.tests.lab;

import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.ExtendWith;

/** Marks tests that need real daemons. They can take a {@link LabHost} as a parameter, which all of them share. */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@Inherited
@Tag("lab")
@ExtendWith(Lab.class)
public @interface LabTest {
    /** Whether the test starts a privileged daemon, in namespaces of its own. */
    boolean needsRoot() default false;

    /** Whether the test starts a {@link ModularHost}. */
    boolean modular() default false;
}
