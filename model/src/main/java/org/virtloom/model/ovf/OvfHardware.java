package org.virtloom.model.ovf;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.model.text.Text;

/** The virtual hardware that a descriptor lists, in libvirt's terms. */
final class OvfHardware {
    static final String CPU = "3";
    static final String MEMORY = "4";
    static final String IDE = "5";
    static final String SCSI = "6";
    static final String ETHERNET = "10";
    static final String DISK = "17";
    /** SATA and NVMe. */
    static final String OTHER_CONTROLLER = "20";

    private static final Set<String> DRIVES = Set.of("14", "15", "16");
    private static final int IDE_PLACES = 4;

    private final OvfNode system;
    private final List<OvfNode> items;
    private final Map<String, String> options = new HashMap<>();

    /** {@code configuration} is the one that is chosen, where an appliance offers several sizes. */
    OvfHardware(OvfNode system, String configuration) {
        this.system = system;
        List<OvfNode> section = system.at("VirtualHardwareSection").limit(1).toList();
        items = section.stream()
                .flatMap(each -> each.all("Item", "StorageItem", "EthernetPortItem").stream())
                .filter(item -> !Set.of("min", "max").contains(item.attribute("bound")))
                .filter(item -> item.attribute("configuration").isEmpty()
                        || List.of(item.attribute("configuration").split("\\s+"))
                                .contains(configuration))
                .toList();
        section.stream()
                .flatMap(each -> each.all("Config", "ExtraConfig").stream())
                .forEach(option -> options.put(
                        option.attribute("key"), option.attribute("value").toLowerCase(Locale.ROOT)));
    }

    int vcpus() throws InputException {
        String count = last(CPU).map(item -> item.text("VirtualQuantity")).orElse("1");
        if (!count.matches("0*[1-9]\\d{0,3}")) {
            throw new InputException(Text.of("ovf.badCpus", count));
        }
        return Integer.parseInt(count);
    }

    /** Empty if the descriptor does not say. */
    Optional<Long> memoryMib() throws InputException {
        Optional<OvfNode> item = last(MEMORY);
        if (item.isEmpty()) {
            return Optional.empty();
        }
        String quantity = item.get().text("VirtualQuantity");
        String units = item.get().text("AllocationUnits");
        return Optional.of(OvfNode.bytes(quantity, units.isEmpty() ? "MB" : units)
                .map(bytes -> bytes >> 20)
                .filter(mib -> mib > 0)
                .orElseThrow(() -> new InputException(Text.of("ovf.badMemory", (quantity + " " + units).strip()))));
    }

    boolean isUefi() {
        return "efi".equals(options.get("firmware"))
                || system.at("Machine", "Hardware", "Firmware")
                        .anyMatch(firmware -> firmware.attribute("type")
                                .toUpperCase(Locale.ROOT)
                                .startsWith("EFI"));
    }

    boolean hasSecureBoot() {
        return isUefi()
                && Stream.of("uefi.secureBoot.enabled", "bootOptions.efiSecureBootEnabled")
                        .anyMatch(key -> "true".equals(options.get(key)));
    }

    /** The disks by controller and then by address, which is the order in which firmware tries them. */
    List<OvfNode> disks() {
        return of(DISK).stream()
                .sorted(Comparator.<OvfNode>comparingInt(disk -> of(DISK).stream()
                                .map(other -> other.text("Parent"))
                                .toList()
                                .indexOf(disk.text("Parent")))
                        .thenComparing(disk -> disk.text("AddressOnParent"), NaturalOrder::compare))
                .toList();
    }

    /** The bus to use for a disk. libvirt's SCSI is virtio, for which an imported guest has no driver at boot. */
    String busOf(OvfNode disk) {
        if (Set.of("ide", "sata", "scsi", "virtio").contains(disk.attribute("bus"))) {
            return disk.attribute("bus");
        }
        if (isOn(disk, IDE)) {
            return !isUefi()
                            && of(DISK).stream()
                                            .filter(other -> isOn(other, IDE))
                                            .count()
                                    <= IDE_PLACES
                    ? "ide"
                    : "sata";
        }
        String model = controllerOf(disk).map(OvfHardware::subtype).orElse("");
        if (model.contains("virtio")) {
            return model.contains("scsi") || isOn(disk, SCSI) ? "scsi" : "virtio";
        }
        return "sata";
    }

    List<String> networkCards() {
        return of(ETHERNET).stream().map(OvfHardware::cardModel).toList();
    }

    /** Findings about the hardware that is changed or left out. */
    List<Finding> findings() {
        List<Finding> found = new ArrayList<>();
        disks().stream()
                .filter(disk ->
                        busOf(disk).equals("sata") && disk.attribute("bus").isEmpty())
                .flatMap(disk -> controllerOf(disk).stream())
                .filter(controller -> !subtype(controller).contains("ahci"))
                .map(controller -> switch (controller.text("ResourceType")) {
                    case IDE -> "IDE";
                    case SCSI -> "SCSI";
                    default -> subtype(controller).contains("nvme") ? "NVMe" : "SAS";
                })
                .distinct()
                .forEach(bus -> found.add(Finding.of("bus-changed", Verdict.NOTE, Text.of("ovf.busChanged", bus))));
        if (of(ETHERNET).stream()
                .anyMatch(card -> subtype(card).contains("vmxnet")
                        && card.attribute("model").isEmpty())) {
            found.add(Finding.of("card-changed", Verdict.NOTE, Text.of("ovf.cardChanged")));
        }
        if (items.stream()
                .anyMatch(item -> DRIVES.contains(item.text("ResourceType"))
                        && item.text("HostResource").matches(".*/(file|disk)/.*"))) {
            found.add(Finding.of("disc-left-out", Verdict.WARNING, Text.of("ovf.discLeftOut")));
        }
        if (items.stream().anyMatch(item -> subtype(item).contains("vtpm"))
                || system.at("Machine", "Hardware", "TrustedPlatformModule")
                        .anyMatch(tpm -> tpm.attribute("type").startsWith("v"))) {
            found.add(Finding.of("tpm-left-out", Verdict.WARNING, Text.of("ovf.tpmLeftOut")));
        }
        if (isUefi()) {
            found.add(Finding.of("uefi-variables-left-out", Verdict.NOTE, Text.of("ovf.variablesLeftOut")));
        }
        return found;
    }

    private static String cardModel(OvfNode card) {
        if (Set.of("virtio", "e1000", "e1000e", "rtl8139", "pcnet", "vmxnet3").contains(card.attribute("model"))) {
            return card.attribute("model");
        }
        // Not every build of QEMU has VMware's and AMD's cards, and every system has a driver for Intel's.
        String model = subtype(card);
        if (model.contains("virtio")) {
            return "virtio";
        }
        return model.contains("e1000e") || model.contains("vmxnet")
                ? "e1000e"
                : model.contains("rtl8139") ? "rtl8139" : "e1000";
    }

    private boolean isOn(OvfNode disk, String controllerType) {
        return controllerOf(disk)
                .filter(controller -> controller.text("ResourceType").equals(controllerType))
                .isPresent();
    }

    private Optional<OvfNode> controllerOf(OvfNode disk) {
        return items.stream()
                .filter(item -> !disk.text("Parent").isEmpty()
                        && (item.text("InstanceID") + item.text("InstanceId")).equals(disk.text("Parent")))
                .findFirst();
    }

    private static String subtype(OvfNode item) {
        return item.text("ResourceSubType").toLowerCase(Locale.ROOT);
    }

    // An item of the chosen configuration follows the general one that it replaces.
    private Optional<OvfNode> last(String type) {
        return of(type).stream().reduce((general, chosen) -> chosen);
    }

    private List<OvfNode> of(String type) {
        return items.stream()
                .filter(item -> item.text("ResourceType").equals(type))
                .toList();
    }
}
