package org.virtloom.model.ovf;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.SecureBoot;
import org.virtloom.model.os.OsNote;
import org.virtloom.model.xml.XmlElement;

/**
 * Describes a machine in OVF 1, with devices that other hypervisors support. Attributes in Virtloom's own namespace
 * record its original disk bus and network card model.
 */
public record OvfWriter(XmlElement domain) {
    /** A stream-optimised VMDK of the archive. */
    public record DiskFile(String name, long bytes, long capacityBytes, String bus) {}

    private static final String ENVELOPE = """
            <?xml version="1.0" encoding="UTF-8"?>
            <Envelope xmlns="http://schemas.dmtf.org/ovf/envelope/1" xmlns:ovf="http://schemas.dmtf.org/ovf/envelope/1"
                xmlns:rasd="http://schemas.dmtf.org/wbem/wscim/1/cim-schema/2/CIM_ResourceAllocationSettingData"
                xmlns:vssd="http://schemas.dmtf.org/wbem/wscim/1/cim-schema/2/CIM_VirtualSystemSettingData"
                xmlns:vmw="http://www.vmware.com/schema/ovf" xmlns:virtloom="urn:virtloom:ovf:1">
              <References>
            %1$s  </References>
              <DiskSection>
                <Info>The disks</Info>
            %2$s  </DiskSection>
              <NetworkSection>
                <Info>The networks</Info>
                <Network ovf:name="NAT"/>
              </NetworkSection>
              <VirtualSystem ovf:id="%3$s">
                <Info>A machine that Virtloom has exported</Info>
                <Name>%3$s</Name>
                <OperatingSystemSection ovf:id="%4$d">
                  <Info>The guest's system</Info>
                  <Description>%5$s</Description>
                </OperatingSystemSection>
                <VirtualHardwareSection>
                  <Info>The hardware</Info>
                  <System>
                    <vssd:ElementName>Virtual Hardware Family</vssd:ElementName>
                    <vssd:InstanceID>0</vssd:InstanceID>
                    <vssd:VirtualSystemIdentifier>%3$s</vssd:VirtualSystemIdentifier>
                    <vssd:VirtualSystemType>vmx-13</vssd:VirtualSystemType>
                  </System>
            %6$s      <vmw:Config ovf:required="false" vmw:key="firmware" vmw:value="%7$s"/>
                  <vmw:Config ovf:required="false" vmw:key="bootOptions.efiSecureBootEnabled" vmw:value="%8$b"/>
                </VirtualHardwareSection>
              </VirtualSystem>
            </Envelope>
            """;
    private static final String VMDK = "http://www.vmware.com/interfaces/specifications/vmdk.html#streamOptimized";
    private static final int OTHER_SYSTEM = 1;
    private static final int OTHER_64_BIT_SYSTEM = 102;
    private static final int SATA_PORTS = 30;

    public byte[] describe(List<DiskFile> disks) {
        DomainOutline outline = DomainOutline.of(domain);
        StringBuilder files = new StringBuilder();
        StringBuilder described = new StringBuilder();
        for (int number = 1; number <= disks.size(); number++) {
            DiskFile disk = disks.get(number - 1);
            files.append(format(
                    "    <File ovf:id=\"file%d\" ovf:href=\"%s\" ovf:size=\"%d\"/>\n",
                    number, escaped(disk.name()), disk.bytes()));
            described.append(format(
                    "    <Disk ovf:diskId=\"disk%1$d\" ovf:fileRef=\"file%1$d\" ovf:capacity=\"%2$d\" ovf:format=\"%3$s\"/>\n",
                    number, disk.capacityBytes(), VMDK));
        }
        List<String> items = new ArrayList<>();
        add(
                items,
                "",
                OvfHardware.CPU,
                "CPUs",
                Map.of("AllocationUnits", "hertz * 10^6", "VirtualQuantity", outline.vcpus()));
        add(
                items,
                "",
                OvfHardware.MEMORY,
                "Memory",
                Map.of("AllocationUnits", "byte * 2^20", "VirtualQuantity", Math.max(1, outline.memoryBytes() >> 20)));
        addDisks(items, disks);
        addCards(items);
        return format(
                        ENVELOPE,
                        files,
                        described,
                        escaped(domain.childText("name").orElse("")),
                        outline.architecture().contains("64") ? OTHER_64_BIT_SYSTEM : OTHER_SYSTEM,
                        escaped(OsNote.nameIn(domain).orElse("")),
                        String.join("", items),
                        outline.uefi() ? "efi" : "bios",
                        SecureBoot.isOn(domain))
                .getBytes(UTF_8);
    }

    private static void addDisks(List<String> items, List<DiskFile> disks) {
        Map<Boolean, Integer> counts = new HashMap<>();
        Map<Boolean, Integer> controllers = new HashMap<>();
        for (int number = 1; number <= disks.size(); number++) {
            String bus = disks.get(number - 1).bus();
            boolean ide = bus.equals("ide");
            int places = ide ? 2 : SATA_PORTS;
            int index = counts.merge(ide, 1, Integer::sum) - 1;
            if (index % places == 0) {
                add(
                        items,
                        "",
                        ide ? OvfHardware.IDE : OvfHardware.OTHER_CONTROLLER,
                        (ide ? "IDE" : "SATA") + " controller " + index / places,
                        Map.of("Address", index / places, "ResourceSubType", ide ? "PIIX4" : "AHCI"));
                controllers.put(ide, items.size());
            }
            add(
                    items,
                    own("bus", bus),
                    OvfHardware.DISK,
                    "Disk " + number,
                    Map.of(
                            "AddressOnParent",
                            index % places,
                            "HostResource",
                            "ovf:/disk/disk" + number,
                            "Parent",
                            controllers.getOrDefault(ide, 0)));
        }
    }

    private void addCards(List<String> items) {
        int number = 0;
        for (XmlElement card : domain.child("devices")
                .map(devices -> devices.children("interface"))
                .orElse(List.of())) {
            add(
                    items,
                    own("model", card.childAttribute("model", "type").orElse("")),
                    OvfHardware.ETHERNET,
                    "Network card " + ++number,
                    Map.of("AutomaticAllocation", true, "Connection", "NAT", "ResourceSubType", "E1000"));
        }
    }

    // The schema requires an item's elements in alphabetical order.
    private static void add(List<String> items, String attribute, String type, String name, Map<String, Object> more) {
        Map<String, Object> values = new TreeMap<>(more);
        values.putAll(Map.of("ElementName", name, "InstanceID", items.size() + 1, "ResourceType", type));
        items.add(values.entrySet().stream()
                .map(value -> format("        <rasd:%1$s>%2$s</rasd:%1$s>\n", value.getKey(), value.getValue()))
                .collect(Collectors.joining("", "      <Item" + attribute + ">\n", "      </Item>\n")));
    }

    private static String own(String name, String value) {
        return " virtloom:" + name + "=\"" + escaped(value) + "\"";
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    private static String format(String template, Object... values) {
        return String.format(Locale.ROOT, template, values);
    }
}
