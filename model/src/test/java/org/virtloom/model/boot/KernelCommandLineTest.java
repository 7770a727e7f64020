package org.virtloom.model.boot;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("editing")
class KernelCommandLineTest {
    @Test
    void parametersAreSplitAsTheKernelDoes() {
        String text = " root=UUID=1  a-b=\"x y\"\ta_b \"c=d e\" empty= -- a-b open=\"to the end";
        assertThat(new KernelCommandLine(text).parameters())
                .containsExactly(
                        new KernelCommandLine.Parameter("root", Optional.of("UUID=1"), false, false),
                        new KernelCommandLine.Parameter("a-b", Optional.of("x y"), true, false),
                        new KernelCommandLine.Parameter("a_b", Optional.empty(), true, false),
                        new KernelCommandLine.Parameter("c", Optional.of("d e"), false, false),
                        new KernelCommandLine.Parameter("empty", Optional.of(""), false, false),
                        new KernelCommandLine.Parameter("a-b", Optional.empty(), false, true),
                        new KernelCommandLine.Parameter("open", Optional.of("to the end"), false, true));
    }
}
