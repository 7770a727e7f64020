package org.virtloom.tests.operation;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.virtloom.connection.media.LocalMedia;
import org.virtloom.model.creation.Appliance;
import org.virtloom.model.media.Checksum;
import org.virtloom.model.text.InputException;
import org.virtloom.tests.lab.Commands;

/** Appliances in the shapes that VirtualBox and VMware give them. */
public final class ApplianceSamples {
    /** One disk, {@code lab disk.vmdk}, on SATA. */
    public static final String VIRTUALBOX = """
            <?xml version="1.0"?>
            <Envelope ovf:version="1.0" xml:lang="en-US" xmlns="http://schemas.dmtf.org/ovf/envelope/1" xmlns:ovf="http://schemas.dmtf.org/ovf/envelope/1"
                xmlns:rasd="http://schemas.dmtf.org/wbem/wscim/1/cim-schema/2/CIM_ResourceAllocationSettingData" xmlns:vbox="http://www.virtualbox.org/ovf/machine">
              <References><File ovf:id="file1" ovf:href="lab disk.vmdk"/></References>
              <DiskSection>
                <Disk ovf:capacity="41943040" ovf:diskId="vmdisk1" ovf:fileRef="file1" ovf:format="http://www.vmware.com/interfaces/specifications/vmdk.html#streamOptimized"/>
              </DiskSection>
              <VirtualSystem ovf:id="Café lab">
                <OperatingSystemSection ovf:id="96"><Description>Debian_64</Description><vbox:OSType ovf:required="false">Debian12_64</vbox:OSType></OperatingSystemSection>
                <VirtualHardwareSection>
                  <Item><rasd:InstanceID>1</rasd:InstanceID><rasd:ResourceType>3</rasd:ResourceType><rasd:VirtualQuantity>1</rasd:VirtualQuantity></Item>
                  <Item><rasd:AllocationUnits>MegaBytes</rasd:AllocationUnits><rasd:InstanceID>2</rasd:InstanceID><rasd:ResourceType>4</rasd:ResourceType><rasd:VirtualQuantity>320</rasd:VirtualQuantity></Item>
                  <Item><rasd:InstanceID>3</rasd:InstanceID><rasd:ResourceSubType>PIIX4</rasd:ResourceSubType><rasd:ResourceType>5</rasd:ResourceType></Item>
                  <Item><rasd:InstanceID>4</rasd:InstanceID><rasd:ResourceSubType>AHCI</rasd:ResourceSubType><rasd:ResourceType>20</rasd:ResourceType></Item>
                  <Item><rasd:AddressOnParent>0</rasd:AddressOnParent><rasd:HostResource>/disk/vmdisk1</rasd:HostResource><rasd:InstanceID>5</rasd:InstanceID><rasd:Parent>4</rasd:Parent><rasd:ResourceType>17</rasd:ResourceType></Item>
                  <Item><rasd:InstanceID>6</rasd:InstanceID><rasd:Parent>3</rasd:Parent><rasd:ResourceType>15</rasd:ResourceType></Item>
                  <Item><rasd:Connection>NAT</rasd:Connection><rasd:InstanceID>7</rasd:InstanceID><rasd:ResourceSubType>E1000</rasd:ResourceSubType><rasd:ResourceType>10</rasd:ResourceType></Item>
                </VirtualHardwareSection>
                <vbox:Machine ovf:required="false" name="Café lab"><Hardware><Firmware type="BIOS"/></Hardware></vbox:Machine>
              </VirtualSystem>
            </Envelope>
            """;

    /**
     * Two sizes, Secure Boot, and on a paravirtual controller a blank disk and then {@code system.vmdk.gz}, which
     * boots.
     */
    public static final String VMWARE = """
            <?xml version="1.0" encoding="UTF-8"?>
            <!--Written for these tests-->
            <ovf:Envelope xmlns:ovf="http://schemas.dmtf.org/ovf/envelope/1" xmlns:vmw="http://www.vmware.com/schema/ovf"
                xmlns:rasd="http://schemas.dmtf.org/wbem/wscim/1/cim-schema/2/CIM_ResourceAllocationSettingData">
              <ovf:References><ovf:File ovf:compression="gzip" ovf:href="system.vmdk.gz" ovf:id="file1"/></ovf:References>
              <ovf:DiskSection>
                <ovf:Disk ovf:capacity="40" ovf:capacityAllocationUnits="byte * 2^20" ovf:diskId="vmdisk1" ovf:fileRef="file1"/>
                <ovf:Disk ovf:capacity="${data}" ovf:capacityAllocationUnits="byte * 2^30" ovf:diskId="vmdisk2"/>
              </ovf:DiskSection>
              <ovf:DeploymentOptionSection>
                <ovf:Configuration ovf:id="large"><ovf:Label>Large</ovf:Label></ovf:Configuration>
                <ovf:Configuration ovf:id="small" ovf:default="true"><ovf:Label>Small</ovf:Label></ovf:Configuration>
              </ovf:DeploymentOptionSection>
              <ovf:VirtualSystem ovf:id="vm">
                <ovf:Name>../mail</ovf:Name>
                <ovf:OperatingSystemSection ovf:id="1" vmw:osType="windows9_64Guest"/>
                <ovf:ProductSection><ovf:Property ovf:key="data" ovf:value="3"/></ovf:ProductSection>
                <ovf:VirtualHardwareSection>
                  <ovf:Item ovf:configuration="small tiny"><rasd:ResourceType>3</rasd:ResourceType><rasd:VirtualQuantity>2</rasd:VirtualQuantity></ovf:Item>
                  <ovf:Item ovf:configuration="large"><rasd:ResourceType>3</rasd:ResourceType><rasd:VirtualQuantity>8</rasd:VirtualQuantity></ovf:Item>
                  <ovf:Item><rasd:AllocationUnits>byte * 2^30</rasd:AllocationUnits><rasd:ResourceType>4</rasd:ResourceType><rasd:VirtualQuantity>4</rasd:VirtualQuantity></ovf:Item>
                  <ovf:Item ovf:bound="min"><rasd:AllocationUnits>byte * 2^30</rasd:AllocationUnits><rasd:ResourceType>4</rasd:ResourceType><rasd:VirtualQuantity>1</rasd:VirtualQuantity></ovf:Item>
                  <ovf:Item><rasd:InstanceID>3</rasd:InstanceID><rasd:ResourceSubType>VirtualSCSI</rasd:ResourceSubType><rasd:ResourceType>6</rasd:ResourceType></ovf:Item>
                  <ovf:Item><rasd:AddressOnParent>10</rasd:AddressOnParent><rasd:HostResource>ovf:/disk/vmdisk2</rasd:HostResource><rasd:Parent>3</rasd:Parent><rasd:ResourceType>17</rasd:ResourceType></ovf:Item>
                  <ovf:Item><rasd:AddressOnParent>2</rasd:AddressOnParent><rasd:HostResource>ovf:/disk/vmdisk1</rasd:HostResource><rasd:Parent>3</rasd:Parent><rasd:ResourceType>17</rasd:ResourceType></ovf:Item>
                  <ovf:Item><rasd:ResourceSubType>VmxNet3</rasd:ResourceSubType><rasd:ResourceType>10</rasd:ResourceType></ovf:Item>
                  <ovf:Item><rasd:ResourceSubType>PCNet32</rasd:ResourceSubType><rasd:ResourceType>10</rasd:ResourceType></ovf:Item>
                  <ovf:Item ovf:required="false"><rasd:ResourceSubType>vmware.vtpm</rasd:ResourceSubType><rasd:ResourceType>1</rasd:ResourceType></ovf:Item>
                  <vmw:Config ovf:required="false" vmw:key="firmware" vmw:value="efi"/>
                  <vmw:Config ovf:required="false" vmw:key="bootOptions.efiSecureBootEnabled" vmw:value="true"/>
                </ovf:VirtualHardwareSection>
              </ovf:VirtualSystem>
            </ovf:Envelope>
            """;

    private ApplianceSamples() {}

    /** Writes {@code lab.mf} for files of a folder. {@code line} is a format for a name and its checksum. */
    public static void manifest(Path folder, String algorithm, String line, String... names) throws IOException {
        StringBuilder text = new StringBuilder();
        for (String name : names) {
            text.append(line.formatted(
                    name,
                    HexFormat.of()
                            .formatHex(Checksum.digest(algorithm).digest(Files.readAllBytes(folder.resolve(name))))));
        }
        Files.writeString(folder.resolve("lab.mf"), text);
    }

    /** Has tar pack files of a folder, after any options, as {@code lab.ova}. */
    public static Path ova(Path folder, String... members) {
        Path ova = folder.resolve("lab.ova");
        Commands.output(
                Stream.concat(Stream.of("tar", "-cf", ova.toString(), "-C", folder.toString()), Stream.of(members))
                        .toArray(String[]::new));
        return ova;
    }

    public static Appliance read(Path file) throws InputException {
        return (Appliance) LocalMedia.read(file);
    }
}
