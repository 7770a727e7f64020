package org.virtloom.tests.lab;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContextProvider;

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
    final class Runs implements TestTemplateInvocationContextProvider {
        @Override
        public boolean supportsTestTemplate(ExtensionContext context) {
            return true;
        }

        @Override
        public Stream<TestTemplateInvocationContext> provideTestTemplateInvocationContexts(ExtensionContext context) {
            return LabSystem.each().map(Run::new);
        }
    }

    /** A run on one system. */
    record Run(LabSystem system) implements TestTemplateInvocationContext {
        @Override
        public String getDisplayName(int index) {
            return system.toString();
        }

        @Override
        public List<Extension> getAdditionalExtensions() {
            return List.of((BeforeEachCallback) context -> Lab.choose(context, system));
        }
    }
}
