package org.virtloom.tests.lab;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** Decides whether the lab can run, and hands out its shared hosts. */
public final class Lab implements ExecutionCondition, ParameterResolver {
    /** Marks a {@link LabHost} parameter that is to run this machine's own libvirt. */
    @Target(ElementType.PARAMETER)
    @Retention(RetentionPolicy.RUNTIME)
    public @interface Installed {}

    public static final Path PROJECT = Path.of(System.getProperty("virtloom.root"));
    public static final boolean ROOT = "root".equals(System.getProperty("user.name"));
    /** Set by {@code tests/run quick}: a test for each driver then runs on the built-in one alone. */
    static final boolean LEFT_OUT = Boolean.getBoolean("virtloom.noLab");

    static final Path GUEST_IMAGE = PROJECT.resolve("tests/.cache/guest");

    @Override
    public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
        if (LEFT_OUT) {
            return ConditionEvaluationResult.disabled("the lab is left out");
        }
        Optional<LabTest> test = context.getElement().map(element -> element.getAnnotation(LabTest.class));
        boolean needsRoot = test.filter(LabTest::needsRoot).isPresent();
        String missing = System.getenv().getOrDefault("VIRTLOOM_LAB_MISSING", "");
        if (missing.isEmpty() && !Files.exists(GUEST_IMAGE.resolve("recipe"))) {
            missing = "tests/run has not prepared it";
        } else if (missing.isEmpty() && needsRoot && !ROOT) {
            missing = "this test needs root";
        }
        // The modular daemons and their root need a package mirror, which CI may lack.
        boolean required = !missing.isEmpty();
        if (!required && test.filter(LabTest::modular).isPresent() && LabSystem.MODULAR.isEmpty()) {
            missing = "the modular daemons could not be built";
        }
        if (missing.isEmpty()) {
            return ConditionEvaluationResult.enabled("the lab is ready");
        }
        String notice = context.getRequiredTestClass().getSimpleName()
                + context.getTestMethod().map(method -> "." + method.getName()).orElse("") + ": " + missing;
        if (required && "true".equals(System.getenv("CI"))) {
            throw new IllegalStateException("The lab cannot run " + notice);
        }
        System.err.println("SKIPPED, NO LAB: " + notice);
        try {
            Files.writeString(
                    PROJECT.resolve("tests/target/lab-skipped.txt"),
                    notice + "\n",
                    StandardOpenOption.CREATE,
                    StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return ConditionEvaluationResult.disabled(notice);
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return parameter.getParameter().getType() == LabHost.class;
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
        LabSystem system = parameter.isAnnotated(Installed.class)
                ? LabSystem.INSTALLED
                : context.getStore(ExtensionContext.Namespace.GLOBAL)
                        .getOrDefault(LabSystem.class, LabSystem.class, LabSystem.DEFAULT);
        return sharedHost(context, system);
    }

    public static LabHost sharedHost(ExtensionContext context, LabSystem system) {
        return context.getRoot()
                .getStore(ExtensionContext.Namespace.GLOBAL)
                .getOrComputeIfAbsent(system, LabHost::start, LabHost.class);
    }

    static void choose(ExtensionContext test, LabSystem system) {
        test.getStore(ExtensionContext.Namespace.GLOBAL).put(LabSystem.class, system);
    }
}
