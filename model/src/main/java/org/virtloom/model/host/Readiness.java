package org.virtloom.model.host;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.text.Text;

/** Whether a host supports KVM and device passthrough. Kernel details are known only for the local host. */
public record Readiness(HostHardware hardware, Optional<LocalKernel> kernel) {
    public List<Finding> findings() {
        return List.of(kvm(), iommu());
    }

    private Finding kvm() {
        if (hardware.kvm()) {
            return Finding.of("kvm-ready", Verdict.PASS, Text.of("host.kvm.ready"));
        }
        Text fix = kernel.map(local -> {
                    if (local.kvmDevice()) {
                        return Text.of("host.kvm.noAccess");
                    }
                    if (local.cpuFlags().contains("vmx") || local.cpuFlags().contains("svm")) {
                        return Text.of("host.kvm.noModule", local.cpuFlags().contains("vmx") ? "kvm_intel" : "kvm_amd");
                    }
                    return local.cpuFlags().contains("hypervisor")
                            ? Text.of("host.kvm.nested")
                            : Text.of("host.kvm.noCpu");
                })
                .orElse(Text.of("host.kvm.remote"));
        return new Finding("kvm-missing", Verdict.WARNING, Text.of("host.kvm.missing"), fix);
    }

    private Finding iommu() {
        if (hardware.iommu().orElse(false)
                || kernel.filter(local -> local.iommuGroups() > 0).isPresent()) {
            return Finding.of("iommu-ready", Verdict.PASS, Text.of("host.iommu.ready"));
        }
        if (hardware.iommu().isEmpty() && kernel.isEmpty()) {
            return new Finding(
                    "iommu-unknown", Verdict.UNKNOWN, Text.of("host.iommu.unknown"), Text.of("host.iommu.remote"));
        }
        return new Finding(
                "iommu-missing",
                Verdict.NOTE,
                Text.of("host.iommu.missing"),
                kernel.map(Readiness::iommuFix).orElse(Text.of("host.iommu.remote")));
    }

    private static Text iommuFix(LocalKernel kernel) {
        Optional<String> off = Stream.of("iommu", "intel_iommu", "amd_iommu")
                .filter(name -> kernel.switchOf(name).equals("off"))
                .findFirst();
        if (off.isPresent()) {
            return Text.of("host.iommu.turnedOff", off.get() + "=off");
        }
        if (!kernel.iommuTables()) {
            return Text.of("host.iommu.firmware");
        }
        return !kernel.cpuFlags().contains("svm")
                        && kernel.switchOf("intel_iommu").isEmpty()
                ? Text.of("host.iommu.turnOn")
                : Text.of("host.iommu.kernel");
    }
}
