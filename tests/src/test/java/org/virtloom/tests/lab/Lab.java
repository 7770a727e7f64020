package org.virtloom.tests.lab;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** Decides whether the lab can run, and hands out its shared host. */
public final class Lab implements ExecutionCondition, ParameterResolver {
    public static final Path PROJECT = Path.of(System.getProperty("virtloom.root"));
    public static final boolean ROOT = "root".equals(System.getProperty("user.name"));
    static final Path GUEST_IMAGE = PROJECT.resolve("tests/.cache/guest");

    @Override
    public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
        boolean needsRoot = context.getElement()
                .map(element -> element.getAnnotation(LabTest.class))
                .filter(LabTest::needsRoot)
                .isPresent();
        String missing = System.getenv().getOrDefault("VIRTLOOM_LAB_MISSING", "");
        if (missing.isEmpty() && !Files.exists(GUEST_IMAGE.resolve("recipe"))) {
            missing = "tests/run has not prepared it";
        } else if (missing.isEmpty() && needsRoot && !ROOT) {
            missing = "this test needs root";
        }
        if (missing.isEmpty()) {
            return ConditionEvaluationResult.enabled("the lab is ready");
        }
        String notice = context.getRequiredTestClass().getSimpleName()
                + context.getTestMethod().map(method -> "." + method.getName()).orElse("") + ": " + missing;
        if ("true".equals(System.getenv("CI"))) {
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
        return context.getRoot()
                .getStore(ExtensionContext.Namespace.GLOBAL)
                .getOrComputeIfAbsent(LabHost.class, key -> LabHost.start());
    }
}
