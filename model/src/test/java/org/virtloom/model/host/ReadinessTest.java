package org.virtloom.model.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.xml.XmlParser;

class ReadinessTest {
    private static final HostHardware BARE =
            HostHardware.of(XmlParser.parseTrusted("<capabilities><host><iommu support='no'/></host></capabilities>"));

    @TempDir
    Path root;

    @Test
    void eachCauseHasItsOwnFix() throws IOException {
        assertThat(fixes()).contains("virt-host-validate");
        write("proc/cmdline", "quiet -- intel_iommu=on");
        write("proc/cpuinfo", "flags\t: fpu hypervisor");
        assertThat(fixes()).contains("nested", "does not report one");
        write("proc/cpuinfo", "flags\t: fpu vmx");
        write("sys/firmware/acpi/tables/DMAR", "");
        assertThat(fixes()).contains("modprobe kvm_intel", "Add intel_iommu=on");
        write("dev/kvm", "");
        write("proc/cmdline", "intel_iommu=on intel-iommu=igfx_off,off");
        assertThat(fixes()).contains("group kvm", "Remove intel_iommu=off");
        write("sys/kernel/iommu_groups/0/type", "");
        assertThat(new Readiness(BARE, LocalKernel.read(root)).findings())
                .extracting(Finding::verdict)
                .containsExactly(Verdict.WARNING, Verdict.PASS);
    }

    private String fixes() {
        return new Readiness(BARE, LocalKernel.read(root))
                .findings().stream().map(finding -> finding.advice().toString()).collect(Collectors.joining(" "));
    }

    private void write(String file, String text) throws IOException {
        Files.createDirectories(root.resolve(file).getParent());
        Files.writeString(root.resolve(file), text);
    }
}
