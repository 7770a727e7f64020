<!-- A simulated host for the demo. -->
<node xmlns:test="http://libvirt.org/schemas/domain/test/1.0" xmlns:sim="urn:virtloom:simulator">
  <cpu><nodes>2</nodes><sockets>1</sockets><cores>12</cores><threads>2</threads><model>x86_64</model></cpu>
  <memory>268435456</memory>
  <sim:externalSnapshot/>
  <domain type="kvm">
    <name>web-3</name>
    <uuid>7d2caf82-eeea-4be2-a6e8-75555790f82e</uuid>
    <title>Storefront 3</title>
    <metadata>
      <virtloom:tags xmlns:virtloom="urn:virtloom:tags:1"><virtloom:tag>production</virtloom:tag><virtloom:tag>storefront</virtloom:tag></virtloom:tags>
      <libosinfo:libosinfo xmlns:libosinfo="http://libosinfo.org/xmlns/libvirt/domain/1.0"><libosinfo:os id="http://debian.org/debian/12"/></libosinfo:libosinfo>
    </metadata>
    <memory unit="KiB">8388608</memory>
    <currentMemory unit="KiB">8388608</currentMemory>
    <vcpu current="4">8</vcpu>
    <os><type arch="x86_64" machine="pc-q35-7.2">hvm</type><boot dev="hd"/></os>
    <features><acpi/><apic/></features>
    <cpu mode="host-model"/>
    <devices>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/web-3.qcow2"/><target dev="vda" bus="virtio"/>
        <backingStore type="file"><format type="qcow2"/><source file="/var/lib/libvirt/images/debian-12.qcow2"/></backingStore>
      </disk>
      <interface type="network"><mac address="52:54:00:6b:0a:f6"/><source network="default"/><model type="virtio"/></interface>
      <serial type="pty"/>
      <channel type="unix"><target type="virtio" name="org.qemu.guest_agent.0"/></channel>
      <input type="tablet" bus="usb"/>
      <graphics type="vnc" autoport="yes" listen="127.0.0.1"/>
      <video><model type="virtio"/></video>
      <memballoon model="virtio"/>
      <controller type="usb" index="0" model="qemu-xhci"/><controller type="sata" index="0"/><controller type="virtio-serial" index="0"/>
      <controller type="pci" index="0" model="pcie-root"/><controller type="pci" index="1" model="pcie-root-port"/>
    </devices>
    <test:runstate>1</test:runstate><sim:reason>1</sim:reason><sim:autostart/>
  </domain>
  <domain type="kvm">
    <name>db-replica</name>
    <uuid>8ede0d7a-c3ba-4a9e-93de-ef86ab1031d0</uuid>
    <title>Orders replica</title>
    <metadata>
      <virtloom:tags xmlns:virtloom="urn:virtloom:tags:1"><virtloom:tag>database</virtloom:tag><virtloom:tag>production</virtloom:tag></virtloom:tags>
      <libosinfo:libosinfo xmlns:libosinfo="http://libosinfo.org/xmlns/libvirt/domain/1.0"><libosinfo:os id="http://debian.org/debian/12"/></libosinfo:libosinfo>
    </metadata>
    <memory unit="KiB">67108864</memory>
    <currentMemory unit="KiB">67108864</currentMemory>
    <vcpu current="16">32</vcpu>
    <os><type arch="x86_64" machine="pc-q35-7.2">hvm</type><boot dev="hd"/></os>
    <features><acpi/><apic/></features>
    <cpu mode="host-model"/>
    <devices>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/db-replica-upgrade.qcow2"/><target dev="vda" bus="virtio"/>
        <backingStore type="file"><format type="qcow2"/><source file="/var/lib/libvirt/images/db-replica.qcow2"/>
          <backingStore type="file"><format type="qcow2"/><source file="/var/lib/libvirt/images/debian-12.qcow2"/></backingStore>
        </backingStore>
      </disk>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/db-replica-data.qcow2"/><target dev="vdb" bus="virtio"/></disk>
      <interface type="network"><mac address="52:54:00:92:ca:e0"/><source network="default"/><model type="virtio"/></interface>
      <interface type="network"><mac address="52:54:00:d1:50:57"/><source network="backend"/><model type="virtio"/></interface>
      <serial type="pty"/>
      <channel type="unix"><target type="virtio" name="org.qemu.guest_agent.0"/></channel>
      <input type="tablet" bus="usb"/>
      <graphics type="vnc" autoport="yes" listen="127.0.0.1"/>
      <video><model type="virtio"/></video>
      <memballoon model="virtio"/>
      <controller type="usb" index="0" model="qemu-xhci"/><controller type="sata" index="0"/><controller type="virtio-serial" index="0"/>
      <controller type="pci" index="0" model="pcie-root"/><controller type="pci" index="1" model="pcie-root-port"/>
    </devices>
    <test:runstate>1</test:runstate><sim:reason>1</sim:reason><sim:autostart/>
    <test:domainsnapshot>
      <name>before-upgrade</name><state>disk-snapshot</state><creationTime>1746520215</creationTime><active>1</active>
      <description>The system disk before PostgreSQL 17.</description>
      <disks><disk name="vda" snapshot="external"><source file="/var/lib/libvirt/images/db-replica-upgrade.qcow2"/></disk></disks>
    </test:domainsnapshot>
  </domain>
  <domain type="kvm">
    <name>cache-2</name>
    <uuid>7f26144b-9828-4fcd-99a5-4a7bb1fee08f</uuid>
    <metadata>
      <virtloom:tags xmlns:virtloom="urn:virtloom:tags:1"><virtloom:tag>production</virtloom:tag></virtloom:tags>
      <libosinfo:libosinfo xmlns:libosinfo="http://libosinfo.org/xmlns/libvirt/domain/1.0"><libosinfo:os id="http://debian.org/debian/12"/></libosinfo:libosinfo>
    </metadata>
    <memory unit="KiB">16777216</memory>
    <currentMemory unit="KiB">16777216</currentMemory>
    <vcpu current="2">4</vcpu>
    <os><type arch="x86_64" machine="pc-q35-7.2">hvm</type><boot dev="hd"/></os>
    <features><acpi/><apic/></features>
    <cpu mode="host-model"/>
    <devices>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/cache-2.qcow2"/><target dev="vda" bus="virtio"/></disk>
      <interface type="network"><mac address="52:54:00:94:cc:74"/><source network="default"/><model type="virtio"/></interface>
      <serial type="pty"/>
      <channel type="unix"><target type="virtio" name="org.qemu.guest_agent.0"/></channel>
      <input type="tablet" bus="usb"/>
      <graphics type="vnc" autoport="yes" listen="127.0.0.1"/>
      <video><model type="virtio"/></video>
      <memballoon model="virtio"/>
      <controller type="usb" index="0" model="qemu-xhci"/><controller type="sata" index="0"/><controller type="virtio-serial" index="0"/>
      <controller type="pci" index="0" model="pcie-root"/><controller type="pci" index="1" model="pcie-root-port"/>
    </devices>
    <test:runstate>1</test:runstate><sim:reason>1</sim:reason><sim:autostart/>
  </domain>
  <domain type="kvm">
    <name>monitoring</name>
    <uuid>f1d69ed6-17f5-4837-9708-20fe119a72d1</uuid>
    <title>Metrics and alerts</title>
    <metadata>
      <virtloom:tags xmlns:virtloom="urn:virtloom:tags:1"><virtloom:tag>operations</virtloom:tag></virtloom:tags>
      <libosinfo:libosinfo xmlns:libosinfo="http://libosinfo.org/xmlns/libvirt/domain/1.0"><libosinfo:os id="http://debian.org/debian/12"/></libosinfo:libosinfo>
    </metadata>
    <memory unit="KiB">16777216</memory>
    <currentMemory unit="KiB">16777216</currentMemory>
    <vcpu current="4">8</vcpu>
    <os><type arch="x86_64" machine="pc-q35-7.2">hvm</type><boot dev="hd"/></os>
    <features><acpi/><apic/></features>
    <cpu mode="host-model"/>
    <devices>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/monitoring.qcow2"/>
        <backingStore type="file"><format type="qcow2"/><source file="/var/lib/libvirt/images/monitoring-appliance.qcow2"/></backingStore>
        <target dev="vda" bus="virtio"/></disk>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/monitoring-data.qcow2"/><target dev="vdb" bus="virtio"/></disk>
      <interface type="network"><mac address="52:54:00:45:79:b2"/><source network="default"/><model type="virtio"/></interface>
      <serial type="pty"/>
      <channel type="unix"><target type="virtio" name="org.qemu.guest_agent.0"/></channel>
      <input type="tablet" bus="usb"/>
      <graphics type="vnc" autoport="yes" listen="127.0.0.1"/>
      <video><model type="virtio"/></video>
      <memballoon model="virtio"/>
      <controller type="usb" index="0" model="qemu-xhci"/><controller type="sata" index="0"/><controller type="virtio-serial" index="0"/>
      <controller type="pci" index="0" model="pcie-root"/><controller type="pci" index="1" model="pcie-root-port"/>
    </devices>
    <test:runstate>1</test:runstate><sim:reason>1</sim:reason><sim:autostart/>
    <sim:flatten disk="vda" bytesPerSecond="1048576"/>
  </domain>
  <domain type="kvm">
    <name>log-archive</name>
    <uuid>bb2d420f-0f88-480b-90a3-d6b2aa05e11a</uuid>
    <metadata>
      <virtloom:tags xmlns:virtloom="urn:virtloom:tags:1"><virtloom:tag>operations</virtloom:tag></virtloom:tags>
      <libosinfo:libosinfo xmlns:libosinfo="http://libosinfo.org/xmlns/libvirt/domain/1.0"><libosinfo:os id="http://debian.org/debian/12"/></libosinfo:libosinfo>
    </metadata>
    <memory unit="KiB">8388608</memory>
    <currentMemory unit="KiB">8388608</currentMemory>
    <vcpu current="2">4</vcpu>
    <os><type arch="x86_64" machine="pc-q35-7.2">hvm</type><boot dev="hd"/></os>
    <features><acpi/><apic/></features>
    <cpu mode="host-model"/>
    <devices>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/log-archive.qcow2"/><target dev="vda" bus="virtio"/></disk>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/log-archive-data.qcow2"/><target dev="vdb" bus="virtio"/></disk>
      <interface type="network"><mac address="52:54:00:b3:4f:a5"/><source network="default"/><model type="virtio"/></interface>
      <serial type="pty"/>
      <channel type="unix"><target type="virtio" name="org.qemu.guest_agent.0"/></channel>
      <input type="tablet" bus="usb"/>
      <graphics type="vnc" autoport="yes" listen="127.0.0.1"/>
      <video><model type="virtio"/></video>
      <memballoon model="virtio"/>
      <controller type="usb" index="0" model="qemu-xhci"/><controller type="sata" index="0"/><controller type="virtio-serial" index="0"/>
      <controller type="pci" index="0" model="pcie-root"/><controller type="pci" index="1" model="pcie-root-port"/>
    </devices>
    <test:runstate>3</test:runstate><sim:reason>5</sim:reason>
  </domain>
  <domain type="kvm">
    <name>directory</name>
    <uuid>d269a9a5-ae65-4f33-be3b-890b93f448b3</uuid>
    <title>Directory service</title>
    <metadata>
      <virtloom:tags xmlns:virtloom="urn:virtloom:tags:1"><virtloom:tag>office</virtloom:tag></virtloom:tags>
      <libosinfo:libosinfo xmlns:libosinfo="http://libosinfo.org/xmlns/libvirt/domain/1.0"><libosinfo:os id="http://microsoft.com/win/2k22"/></libosinfo:libosinfo>
    </metadata>
    <memory unit="KiB">4194304</memory>
    <currentMemory unit="KiB">4194304</currentMemory>
    <vcpu current="2">4</vcpu>
    <os firmware="efi"><type arch="x86_64" machine="pc-q35-7.2">hvm</type><boot dev="hd"/></os>
    <features><acpi/><apic/></features>
    <cpu mode="host-model"/>
    <devices>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/directory.qcow2"/><target dev="vda" bus="virtio"/></disk>
      <disk type="file" device="cdrom"><driver name="qemu" type="raw"/><target dev="sda" bus="sata"/><readonly/></disk>
      <interface type="network"><mac address="52:54:00:72:48:b7"/><source network="default"/><model type="virtio"/><target dev="vnet-dir"/><filterref filter="office-only"/></interface>
      <serial type="pty"/>
      <channel type="unix"><target type="virtio" name="org.qemu.guest_agent.0"/></channel>
      <input type="tablet" bus="usb"/>
      <graphics type="vnc" autoport="yes" listen="127.0.0.1"/>
      <video><model type="virtio"/></video>
      <memballoon model="virtio"/>
      <tpm model="tpm-crb"><backend type="emulator" version="2.0"/></tpm>
      <controller type="usb" index="0" model="qemu-xhci"/><controller type="sata" index="0"/><controller type="virtio-serial" index="0"/>
      <controller type="pci" index="0" model="pcie-root"/><controller type="pci" index="1" model="pcie-root-port"/>
    </devices>
    <test:runstate>1</test:runstate><sim:reason>1</sim:reason><sim:autostart/>
    <sim:backups folder="/var/backups/machines" hoursAgo="30"/>
  </domain>
  <domain type="kvm">
    <name>backup</name>
    <uuid>58d5563d-ab2c-431e-a315-128862c33a4f</uuid>
    <metadata>
      <virtloom:tags xmlns:virtloom="urn:virtloom:tags:1"><virtloom:tag>operations</virtloom:tag></virtloom:tags>
      <libosinfo:libosinfo xmlns:libosinfo="http://libosinfo.org/xmlns/libvirt/domain/1.0"><libosinfo:os id="http://debian.org/debian/12"/></libosinfo:libosinfo>
    </metadata>
    <memory unit="KiB">8388608</memory>
    <currentMemory unit="KiB">8388608</currentMemory>
    <vcpu current="4">8</vcpu>
    <os><type arch="x86_64" machine="pc-q35-7.2">hvm</type><boot dev="hd"/></os>
    <features><acpi/><apic/></features>
    <cpu mode="host-model"/>
    <devices>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/backup.qcow2"/><target dev="vda" bus="virtio"/></disk>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/backup-data.qcow2"/><target dev="vdb" bus="virtio"/></disk>
      <interface type="network"><mac address="52:54:00:05:f0:76"/><source network="default"/><model type="virtio"/></interface>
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
    <uuid>1df9fd78-9c65-4938-ab05-37e65affb229</uuid>
    <forward mode="nat"/><bridge name="virbr0"/>
    <ip address="192.168.122.1" netmask="255.255.255.0"><dhcp><range start="192.168.122.2" end="192.168.122.254"/><host mac="52:54:00:72:48:b7" name="directory" ip="192.168.122.253"/></dhcp></ip>
    <dns><host ip="192.168.122.253"><hostname>directory.example.org</hostname></host></dns>
    <portgroup name="limited"><bandwidth><inbound average="12800"/><outbound average="12800"/></bandwidth></portgroup>
  </network>
  <network>
    <name>backend</name>
    <uuid>c4aaeac1-37dc-46fb-8f17-a3007e62aa0a</uuid>
    <bridge name="virbr1"/>
    <ip address="192.168.200.1" netmask="255.255.255.0"><dhcp><range start="192.168.200.2" end="192.168.200.254"/></dhcp></ip>
  </network>
  <pool type="dir">
    <name>default</name>
    <uuid>3f63af83-bd05-41e6-a11c-70cf49952399</uuid>
    <capacity unit="TiB">8</capacity>
    <target><path>/var/lib/libvirt/images</path></target>
    <volume><name>debian-12.qcow2</name><capacity unit="GiB">40</capacity><allocation unit="MiB">1830</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>web-3.qcow2</name><capacity unit="GiB">40</capacity><allocation unit="MiB">16340</allocation><target><format type="qcow2"/></target><backingStore><path>/var/lib/libvirt/images/debian-12.qcow2</path><format type="qcow2"/></backingStore></volume>
    <volume><name>db-replica.qcow2</name><capacity unit="GiB">40</capacity><allocation unit="MiB">26968</allocation><target><format type="qcow2"/></target><backingStore><path>/var/lib/libvirt/images/debian-12.qcow2</path><format type="qcow2"/></backingStore></volume>
    <volume><name>db-replica-upgrade.qcow2</name><capacity unit="GiB">40</capacity><allocation unit="MiB">2210</allocation><target><format type="qcow2"/></target><backingStore><path>/var/lib/libvirt/images/db-replica.qcow2</path><format type="qcow2"/></backingStore></volume>
    <volume><name>db-replica-data.qcow2</name><capacity unit="GiB">800</capacity><allocation unit="MiB">367209</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>cache-2.qcow2</name><capacity unit="GiB">20</capacity><allocation unit="MiB">5799</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>monitoring-appliance.qcow2</name><capacity unit="GiB">40</capacity><allocation unit="MiB">3120</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>monitoring.qcow2</name><capacity unit="GiB">40</capacity><allocation unit="MiB">16417</allocation><target><format type="qcow2"/></target><backingStore><path>/var/lib/libvirt/images/monitoring-appliance.qcow2</path><format type="qcow2"/></backingStore></volume>
    <volume><name>monitoring-data.qcow2</name><capacity unit="GiB">500</capacity><allocation unit="MiB">173526</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>log-archive.qcow2</name><capacity unit="GiB">20</capacity><allocation unit="MiB">5498</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>log-archive-data.qcow2</name><capacity unit="GiB">2000</capacity><allocation unit="MiB">850454</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>directory.qcow2</name><capacity unit="GiB">60</capacity><allocation unit="MiB">29190</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>backup.qcow2</name><capacity unit="GiB">20</capacity><allocation unit="MiB">11329</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>backup-data.qcow2</name><capacity unit="GiB">4000</capacity><allocation unit="MiB">2839484</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>debian-installer.iso</name><capacity unit="GiB">1</capacity><allocation unit="MiB">554</allocation><target><format type="iso"/></target></volume>
  </pool>
  <pool type="dir">
    <name>fast</name>
    <uuid>5c1d0e52-7f0b-4f6e-9a43-2b8f6f0c7a11</uuid>
    <capacity unit="GiB">300</capacity>
    <target><path>/srv/nvme</path></target>
  </pool>
  <pool type="dir">
    <name>backups</name>
    <capacity unit="GiB">4000</capacity><allocation unit="GiB">600</allocation><available unit="GiB">3400</available>
    <target><path>/var/backups/machines</path></target>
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
    <start mode="onboot"/><mac address="02:00:00:00:00:11"/><link state="up"/>
    <protocol family="ipv4"><ip address="192.0.2.11" prefix="24"/></protocol>
  </interface>
  <filter name="no-smtp" chain="root"><rule action="drop" direction="out"><tcp dstportstart="25"/></rule></filter>
  <filter name="office-only" chain="root"><filterref filter="no-smtp"/><rule action="accept" direction="in"><all srcipaddr="192.0.2.0" srcipmask="24"/></rule><rule action="drop" direction="in"><all/></rule></filter>
  <filterbinding><owner><name>directory</name></owner><portdev name="vnet-dir"/><mac address="52:54:00:72:48:b7"/><filterref filter="office-only"/></filterbinding>
  <secret private="yes"><description>Storage cluster</description><usage type="ceph"><name>client.libvirt</name></usage></secret>
</node>
