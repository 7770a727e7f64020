package org.virtloom.model.host;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.text.Messages;

/** Whether a host can run machines at full speed and give them its devices. The kernel is known only of this computer. */
public record Readiness(HostHardware hardware, Optional<LocalKernel> kernel) {
    public List<Finding> findings() {
        return List.of(kvm(), iommu());
    }

    private Finding kvm() {
        if (hardware.kvm()) {
            return Finding.of(Verdict.PASS, Messages.get("host.kvm.ready"));
        }
        String fix = kernel.map(local -> {
                    if (local.kvmDevice()) {
                        return Messages.get("host.kvm.noAccess");
                    }
                    if (local.cpuFlags().contains("vmx") || local.cpuFlags().contains("svm")) {
                        return Messages.get(
                                "host.kvm.noModule", local.cpuFlags().contains("vmx") ? "kvm_intel" : "kvm_amd");
                    }
                    return local.cpuFlags().contains("hypervisor")
                            ? Messages.get("host.kvm.nested")
                            : Messages.get("host.kvm.noCpu");
                })
                .orElse(Messages.get("host.kvm.remote"));
        return new Finding(Verdict.WARNING, Messages.get("host.kvm.missing"), fix);
    }

    private Finding iommu() {
        if (hardware.iommu().orElse(false)
                || kernel.filter(local -> local.iommuGroups() > 0).isPresent()) {
            return Finding.of(Verdict.PASS, Messages.get("host.iommu.ready"));
        }
        if (hardware.iommu().isEmpty() && kernel.isEmpty()) {
            return new Finding(Verdict.UNKNOWN, Messages.get("host.iommu.unknown"), Messages.get("host.iommu.remote"));
        }
        return new Finding(
                Verdict.NOTE,
                Messages.get("host.iommu.missing"),
                kernel.map(Readiness::iommuFix).orElse(Messages.get("host.iommu.remote")));
    }

    private static String iommuFix(LocalKernel kernel) {
        Optional<String> off = Stream.of("iommu", "intel_iommu", "amd_iommu")
                .filter(name -> kernel.switchOf(name).equals("off"))
                .findFirst();
        if (off.isPresent()) {
            return Messages.get("host.iommu.turnedOff", off.get() + "=off");
        }
        if (!kernel.iommuTables()) {
            return Messages.get("host.iommu.firmware");
        }
        return !kernel.cpuFlags().contains("svm")
                        && kernel.switchOf("intel_iommu").isEmpty()
                ? Messages.get("host.iommu.turnOn")
                : Messages.get("host.iommu.kernel");
    }
}
