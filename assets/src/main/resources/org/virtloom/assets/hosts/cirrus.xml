<!-- A simulated host for the demo. -->
<node xmlns:test="http://libvirt.org/schemas/domain/test/1.0" xmlns:sim="urn:virtloom:simulator">
  <cpu><nodes>1</nodes><sockets>1</sockets><cores>8</cores><threads>2</threads><model>x86_64</model></cpu>
  <memory>134217728</memory>
  <domain type="kvm">
    <name>ci-runner-1</name>
    <uuid>26a2c0bd-3b12-47ff-b52d-df5d616499c9</uuid>
    <metadata>
      <virtloom:tags xmlns:virtloom="urn:virtloom:tags:1"><virtloom:tag>ci</virtloom:tag></virtloom:tags>
      <libosinfo:libosinfo xmlns:libosinfo="http://libosinfo.org/xmlns/libvirt/domain/1.0"><libosinfo:os id="http://ubuntu.com/ubuntu/24.04"/></libosinfo:libosinfo>
    </metadata>
    <memory unit="KiB">16777216</memory>
    <currentMemory unit="KiB">16777216</currentMemory>
    <vcpu current="8">16</vcpu>
    <os><type arch="x86_64" machine="pc-q35-7.2">hvm</type><boot dev="hd"/></os>
    <features><acpi/><apic/></features>
    <cpu mode="host-model"/>
    <devices>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/ci-runner-1.qcow2"/><target dev="vda" bus="virtio"/></disk>
      <interface type="network"><mac address="52:54:00:15:2d:26"/><source network="default"/><model type="virtio"/></interface>
      <serial type="pty"/>
      <channel type="unix"><target type="virtio" name="org.qemu.guest_agent.0"/></channel>
      <input type="tablet" bus="usb"/>
      <graphics type="vnc" autoport="yes" listen="127.0.0.1"/>
      <video><model type="virtio"/></video>
      <memballoon model="virtio"/>
      <controller type="usb" index="0" model="qemu-xhci"/><controller type="sata" index="0"/><controller type="virtio-serial" index="0"/>
      <controller type="pci" index="0" model="pcie-root"/><controller type="pci" index="1" model="pcie-root-port"/>
    </devices>
    <test:runstate>1</test:runstate><sim:reason>1</sim:reason>
    <sim:reboot after="2"/><sim:reboot after="45"/><sim:reboot after="200"/>
  </domain>
  <domain type="kvm">
    <name>ci-runner-2</name>
    <uuid>0316909e-3bbb-49ea-a894-8c893b618676</uuid>
    <metadata>
      <virtloom:tags xmlns:virtloom="urn:virtloom:tags:1"><virtloom:tag>ci</virtloom:tag></virtloom:tags>
      <libosinfo:libosinfo xmlns:libosinfo="http://libosinfo.org/xmlns/libvirt/domain/1.0"><libosinfo:os id="http://ubuntu.com/ubuntu/24.04"/></libosinfo:libosinfo>
    </metadata>
    <memory unit="KiB">16777216</memory>
    <currentMemory unit="KiB">16777216</currentMemory>
    <vcpu current="8">16</vcpu>
    <os><type arch="x86_64" machine="pc-q35-7.2">hvm</type><boot dev="hd"/></os>
    <features><acpi/><apic/></features>
    <cpu mode="host-model"/>
    <devices>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/ci-runner-2.qcow2"/><target dev="vda" bus="virtio"/></disk>
      <interface type="network"><mac address="52:54:00:7c:d4:96"/><source network="default"/><model type="virtio"/></interface>
      <serial type="pty"/>
      <channel type="unix"><target type="virtio" name="org.qemu.guest_agent.0"/></channel>
      <input type="tablet" bus="usb"/>
      <graphics type="vnc" autoport="yes" listen="127.0.0.1"/>
      <video><model type="virtio"/></video>
      <memballoon model="virtio"/>
      <controller type="usb" index="0" model="qemu-xhci"/><controller type="sata" index="0"/><controller type="virtio-serial" index="0"/>
      <controller type="pci" index="0" model="pcie-root"/><controller type="pci" index="1" model="pcie-root-port"/>
    </devices>
    <test:runstate>1</test:runstate><sim:reason>1</sim:reason>
    <sim:reboot after="4"/><sim:reboot after="110"/>
  </domain>
  <domain type="kvm">
    <name>ci-runner-10</name>
    <uuid>010c4759-482c-4cbc-8343-5cc52eae05cf</uuid>
    <metadata>
      <virtloom:tags xmlns:virtloom="urn:virtloom:tags:1"><virtloom:tag>ci</virtloom:tag></virtloom:tags>
      <libosinfo:libosinfo xmlns:libosinfo="http://libosinfo.org/xmlns/libvirt/domain/1.0"><libosinfo:os id="http://ubuntu.com/ubuntu/24.04"/></libosinfo:libosinfo>
    </metadata>
    <memory unit="KiB">16777216</memory>
    <currentMemory unit="KiB">16777216</currentMemory>
    <vcpu current="8">16</vcpu>
    <os><type arch="x86_64" machine="pc-q35-7.2">hvm</type><boot dev="hd"/></os>
    <features><acpi/><apic/></features>
    <cpu mode="host-model"/>
    <devices>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/ci-runner-10.qcow2"/><target dev="vda" bus="virtio"/></disk>
      <interface type="network"><mac address="52:54:00:25:6b:88"/><source network="default"/><model type="virtio"/></interface>
      <serial type="pty"/>
      <channel type="unix"><target type="virtio" name="org.qemu.guest_agent.0"/></channel>
      <input type="tablet" bus="usb"/>
      <graphics type="vnc" autoport="yes" listen="127.0.0.1"/>
      <video><model type="virtio"/></video>
      <memballoon model="virtio"/>
      <controller type="usb" index="0" model="qemu-xhci"/><controller type="sata" index="0"/><controller type="virtio-serial" index="0"/>
      <controller type="pci" index="0" model="pcie-root"/><controller type="pci" index="1" model="pcie-root-port"/>
    </devices>
    <test:runstate>5</test:runstate><sim:reason>1</sim:reason>
  </domain>
  <domain type="kvm">
    <name>staging</name>
    <uuid>519088f5-90fb-4d11-9c1c-aaf75e8766ed</uuid>
    <title>Storefront staging</title>
    <metadata>
      <virtloom:tags xmlns:virtloom="urn:virtloom:tags:1"><virtloom:tag>storefront</virtloom:tag><virtloom:tag>testing</virtloom:tag></virtloom:tags>
      <libosinfo:libosinfo xmlns:libosinfo="http://libosinfo.org/xmlns/libvirt/domain/1.0"><libosinfo:os id="http://debian.org/debian/12"/></libosinfo:libosinfo>
    </metadata>
    <memory unit="KiB">8388608</memory>
    <currentMemory unit="KiB">8388608</currentMemory>
    <vcpu current="4">8</vcpu>
    <os><type arch="x86_64" machine="pc-q35-7.2">hvm</type><boot dev="hd"/></os>
    <features><acpi/><apic/></features>
    <cpu mode="host-model"/>
    <devices>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/staging.qcow2"/><target dev="vda" bus="virtio"/></disk>
      <interface type="network"><mac address="52:54:00:f3:20:b0"/><source network="default"/><model type="virtio"/></interface>
      <serial type="pty"/>
      <channel type="unix"><target type="virtio" name="org.qemu.guest_agent.0"/></channel>
      <input type="tablet" bus="usb"/>
      <graphics type="vnc" autoport="yes" listen="127.0.0.1"/>
      <video><model type="virtio"/></video>
      <memballoon model="virtio"/>
      <controller type="usb" index="0" model="qemu-xhci"/><controller type="sata" index="0"/><controller type="virtio-serial" index="0"/>
      <controller type="pci" index="0" model="pcie-root"/><controller type="pci" index="1" model="pcie-root-port"/>
    </devices>
    <test:runstate>1</test:runstate><sim:reason>1</sim:reason>
  </domain>
  <domain type="kvm">
    <name>win11-test</name>
    <uuid>9e1a8ef4-f341-407a-83f7-3f16dbf4a8b2</uuid>
    <title>Windows 11 test desktop</title>
    <metadata>
      <virtloom:tags xmlns:virtloom="urn:virtloom:tags:1"><virtloom:tag>testing</virtloom:tag></virtloom:tags>
      <libosinfo:libosinfo xmlns:libosinfo="http://libosinfo.org/xmlns/libvirt/domain/1.0"><libosinfo:os id="http://microsoft.com/win/11"/></libosinfo:libosinfo>
    </metadata>
    <memory unit="KiB">8388608</memory>
    <currentMemory unit="KiB">8388608</currentMemory>
    <vcpu current="4">8</vcpu>
    <os firmware="efi"><type arch="x86_64" machine="pc-q35-7.2">hvm</type><boot dev="hd"/></os>
    <features><acpi/><apic/></features>
    <cpu mode="host-model"/>
    <devices>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/win11-test.qcow2"/><target dev="vda" bus="virtio"/></disk>
      <disk type="file" device="cdrom"><driver name="qemu" type="raw"/><target dev="sda" bus="sata"/><readonly/></disk>
      <interface type="network"><mac address="52:54:00:a7:ad:bd"/><source network="default"/><model type="virtio"/></interface>
      <serial type="pty"/>
      <channel type="unix"><target type="virtio" name="org.qemu.guest_agent.0"/></channel>
      <input type="tablet" bus="usb"/>
      <graphics type="vnc" autoport="yes" listen="127.0.0.1"/>
      <video><model type="virtio"/></video>
      <memballoon model="virtio"/>
      <sound model="ich9"/><tpm model="tpm-crb"><backend type="emulator" version="2.0"/></tpm>
      <controller type="usb" index="0" model="qemu-xhci"/><controller type="sata" index="0"/><controller type="virtio-serial" index="0"/>
      <controller type="pci" index="0" model="pcie-root"/><controller type="pci" index="1" model="pcie-root-port"/>
    </devices>
    <test:runstate>3</test:runstate><sim:reason>1</sim:reason>
    <test:domainsnapshot>
      <name>clean-desktop</name><state>shutoff</state><creationTime>1745312400</creationTime><active>1</active>
      <description>Updated, with no programs installed.</description>
    </test:domainsnapshot>
  </domain>
  <domain type="kvm">
    <name>kernel-dev</name>
    <uuid>def88334-e647-4b8f-b4e6-9a5d0dd27a65</uuid>
    <metadata>
      <virtloom:tags xmlns:virtloom="urn:virtloom:tags:1"><virtloom:tag>testing</virtloom:tag></virtloom:tags>
      <libosinfo:libosinfo xmlns:libosinfo="http://libosinfo.org/xmlns/libvirt/domain/1.0"><libosinfo:os id="http://fedoraproject.org/fedora/41"/></libosinfo:libosinfo>
    </metadata>
    <memory unit="KiB">4194304</memory>
    <currentMemory unit="KiB">4194304</currentMemory>
    <vcpu current="4">8</vcpu>
    <os><type arch="x86_64" machine="pc-q35-7.2">hvm</type><boot dev="hd"/></os>
    <features><acpi/><apic/></features>
    <cpu mode="host-model"/>
    <devices>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/kernel-dev.qcow2"/><target dev="vda" bus="virtio"/></disk>
      <interface type="network"><mac address="52:54:00:c7:f3:df"/><source network="default"/><model type="virtio"/></interface>
      <serial type="pty"/>
      <channel type="unix"><target type="virtio" name="org.qemu.guest_agent.0"/></channel>
      <input type="tablet" bus="usb"/>
      <graphics type="vnc" autoport="yes" listen="127.0.0.1"/>
      <video><model type="virtio"/></video>
      <memballoon model="virtio"/>
      <disk type="file" device="cdrom"><driver name="qemu" type="raw"/><source file="/var/lib/libvirt/images/debian-installer.iso"/><target dev="sda" bus="sata"/><readonly/></disk>
      <filesystem type="mount" accessmode="mapped"><source dir="/srv/linux"/><target dir="sources"/></filesystem>
      <controller type="usb" index="0" model="qemu-xhci"/><controller type="sata" index="0"/><controller type="virtio-serial" index="0"/>
      <controller type="pci" index="0" model="pcie-root"/><controller type="pci" index="1" model="pcie-root-port"/>
    </devices>
    <test:runstate>5</test:runstate><sim:reason>3</sim:reason>
  </domain>
  <domain type="kvm">
    <name>debian-base</name>
    <uuid>6472f1a3-8f2c-4ec8-8c41-69a3ae3a2b7f</uuid>
    <title>Debian template</title>
    <description>Clone this; do not boot it.</description>
    <metadata>
      <virtloom:tags xmlns:virtloom="urn:virtloom:tags:1"><virtloom:tag>template</virtloom:tag></virtloom:tags>
      <libosinfo:libosinfo xmlns:libosinfo="http://libosinfo.org/xmlns/libvirt/domain/1.0"><libosinfo:os id="http://debian.org/debian/12"/></libosinfo:libosinfo>
    </metadata>
    <memory unit="KiB">2097152</memory>
    <currentMemory unit="KiB">2097152</currentMemory>
    <vcpu current="2">4</vcpu>
    <os><type arch="x86_64" machine="pc-q35-7.2">hvm</type><boot dev="hd"/></os>
    <features><acpi/><apic/></features>
    <cpu mode="host-model"/>
    <devices>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/debian-base.qcow2"/><target dev="vda" bus="virtio"/></disk>
      <interface type="network"><mac address="52:54:00:65:66:64"/><source network="default"/><model type="virtio"/></interface>
      <serial type="pty"/>
      <channel type="unix"><target type="virtio" name="org.qemu.guest_agent.0"/></channel>
      <input type="tablet" bus="usb"/>
      <graphics type="vnc" autoport="yes" listen="127.0.0.1"/>
      <video><model type="virtio"/></video>
      <memballoon model="virtio"/>
      <controller type="usb" index="0" model="qemu-xhci"/><controller type="sata" index="0"/><controller type="virtio-serial" index="0"/>
      <controller type="pci" index="0" model="pcie-root"/><controller type="pci" index="1" model="pcie-root-port"/>
    </devices>
    <test:runstate>5</test:runstate><sim:reason>1</sim:reason>
  </domain>
  <network>
    <name>default</name>
    <uuid>66836886-a260-4d0b-bb45-145c1a81682c</uuid>
    <forward mode="nat"/><bridge name="virbr0"/>
    <ip address="192.168.122.1" netmask="255.255.255.0"><dhcp><range start="192.168.122.2" end="192.168.122.254"/><host mac="52:54:00:f3:20:b0" name="staging" ip="192.168.122.253"/></dhcp></ip>
    <dns><host ip="192.168.122.253"><hostname>staging.example.org</hostname></host></dns>
    <portgroup name="limited"><bandwidth><inbound average="12800"/><outbound average="12800"/></bandwidth></portgroup>
  </network>
  <network>
    <name>backend</name>
    <uuid>fc132d0d-113d-417d-b0cb-c97d0fef7928</uuid>
    <bridge name="virbr1"/>
    <ip address="192.168.200.1" netmask="255.255.255.0"><dhcp><range start="192.168.200.2" end="192.168.200.254"/></dhcp></ip>
  </network>
  <pool type="dir">
    <name>default</name>
    <uuid>1c2442f9-298c-43a5-b0cc-ec313571810a</uuid>
    <capacity unit="TiB">2</capacity>
    <target><path>/var/lib/libvirt/images</path></target>
    <volume><name>ci-runner-1.qcow2</name><capacity unit="GiB">80</capacity><allocation unit="MiB">30312</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>ci-runner-2.qcow2</name><capacity unit="GiB">80</capacity><allocation unit="MiB">18537</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>ci-runner-10.qcow2</name><capacity unit="GiB">80</capacity><allocation unit="MiB">16393</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>staging.qcow2</name><capacity unit="GiB">40</capacity><allocation unit="MiB">11289</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>win11-test.qcow2</name><capacity unit="GiB">96</capacity><allocation unit="MiB">24647</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>kernel-dev.qcow2</name><capacity unit="GiB">30</capacity><allocation unit="MiB">11729</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>debian-base.qcow2</name><capacity unit="GiB">20</capacity><allocation unit="MiB">4357</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>debian-installer.iso</name><capacity unit="GiB">1</capacity><allocation unit="MiB">652</allocation><target><format type="iso"/></target></volume>
  </pool>
  <device><name>computer</name><capability type="system"><product>Simulated server</product></capability></device>
  <device>
    <name>pci_0000_00_14_0</name><parent>computer</parent><driver><name>xhci_hcd</name></driver>
    <capability type="pci"><domain>0</domain><bus>0</bus><slot>20</slot><function>0</function><vendor id="0x1b36">Simulated</vendor><product id="0x000d">USB controller</product><iommuGroup number="4"/></capability>
  </device>
  <device>
    <name>pci_0000_3b_00_0</name><parent>computer</parent><driver><name>ice</name></driver>
    <capability type="pci"><domain>0</domain><bus>59</bus><slot>0</slot><function>0</function><vendor id="0x1af4">Simulated</vendor><product id="0x1041">25 GbE network card</product><iommuGroup number="17"/></capability>
  </device>
  <device>
    <name>usb_1_4</name><parent>pci_0000_00_14_0</parent>
    <capability type="usb_device"><bus>1</bus><device>4</device><vendor id="0x1209">Simulated</vendor><product id="0x0001">licence dongle</product></capability>
  </device>
  <device><name>net_eno1</name><parent>pci_0000_3b_00_0</parent><capability type="net"><interface>eno1</interface></capability></device>
  <interface type="ethernet" name="eno1">
    <start mode="onboot"/><mac address="02:00:00:00:00:12"/><link state="up"/>
    <protocol family="ipv4"><ip address="192.0.2.12" prefix="24"/></protocol>
  </interface>
  <filter name="no-smtp" chain="root"><rule action="drop" direction="out"><tcp dstportstart="25"/></rule></filter>
  <secret private="yes"><description>Storage cluster</description><usage type="ceph"><name>client.libvirt</name></usage></secret>
</node>
