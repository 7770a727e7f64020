<!-- A simulated host for the demo. -->
<node xmlns:test="http://libvirt.org/schemas/domain/test/1.0" xmlns:sim="urn:virtloom:simulator">
  <cpu><nodes>2</nodes><sockets>1</sockets><cores>16</cores><threads>2</threads><model>x86_64</model></cpu>
  <memory>402653184</memory>
  <domain type="kvm">
    <name>web-1</name>
    <uuid>6513270e-269e-4d37-b2a7-4de452e6b438</uuid>
    <title>Storefront 1</title>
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
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/web-1.qcow2"/><target dev="vda" bus="virtio"/></disk>
      <interface type="network"><mac address="52:54:00:a6:0c:12"/><source network="default"/><model type="virtio"/></interface>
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
      <name>fresh-install</name><state>shutoff</state><creationTime>1736762531</creationTime>
      <description>Debian 12 with nothing on it.</description>
    </test:domainsnapshot>
    <test:domainsnapshot>
      <name>release-4.1</name><state>running</state><creationTime>1740996187</creationTime><parent><name>fresh-install</name></parent>
      <description>The storefront as it went live.</description>
    </test:domainsnapshot>
    <test:domainsnapshot>
      <name>php-8.4-trial</name><state>running</state><creationTime>1744112954</creationTime><parent><name>release-4.1</name></parent>
      <description>Checkout fails with the payment module.</description>
    </test:domainsnapshot>
    <test:domainsnapshot>
      <name>php-8.4-patched</name><state>paused</state><creationTime>1744205310</creationTime><parent><name>php-8.4-trial</name></parent>
      <description>With the vendor's patch. Still too slow.</description>
    </test:domainsnapshot>
    <test:domainsnapshot>
      <name>release-4.2</name><state>running</state><creationTime>1746434468</creationTime><parent><name>release-4.1</name></parent><active>1</active>
      <description>Before the spring sale.</description>
    </test:domainsnapshot>
  </domain>
  <domain type="kvm">
    <name>web-2</name>
    <uuid>5d9dc9f8-1818-4811-892f-902bd23f0824</uuid>
    <title>Storefront 2</title>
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
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/web-2.qcow2"/><target dev="vda" bus="virtio"/></disk>
      <interface type="network"><mac address="52:54:00:95:0e:e8"/><source network="default"/><model type="virtio"/></interface>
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
    <name>db-primary</name>
    <uuid>1600a35a-0999-40d8-b6f6-75cc81e74ef5</uuid>
    <title>Orders database</title>
    <description>PostgreSQL for the order system. Fail over to db-replica on borealis before any maintenance.</description>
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
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/db-primary.qcow2"/><target dev="vda" bus="virtio"/></disk>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/db-primary-data.qcow2"/><target dev="vdb" bus="virtio"/></disk>
      <interface type="network"><mac address="52:54:00:6f:6b:11"/><source network="default"/><model type="virtio"/></interface>
      <interface type="network"><mac address="52:54:00:3d:17:8d"/><source network="backend"/><model type="virtio"/></interface>
      <serial type="pty"/>
      <channel type="unix"><target type="virtio" name="org.qemu.guest_agent.0"/></channel>
      <input type="tablet" bus="usb"/>
      <graphics type="vnc" autoport="yes" listen="127.0.0.1"/>
      <video><model type="virtio"/></video>
      <memballoon model="virtio"/>
      <rng model="virtio"><backend model="random">/dev/urandom</backend></rng><watchdog model="i6300esb" action="reset"/>
      <controller type="usb" index="0" model="qemu-xhci"/><controller type="sata" index="0"/><controller type="virtio-serial" index="0"/>
      <controller type="pci" index="0" model="pcie-root"/><controller type="pci" index="1" model="pcie-root-port"/>
    </devices>
    <test:runstate>1</test:runstate><sim:reason>1</sim:reason><sim:autostart/>
    <sim:backups folder="/var/backups/machines" hoursAgo="51 27 3"/>
  </domain>
  <domain type="kvm">
    <name>cache-1</name>
    <uuid>90c192cf-d3ac-44af-8f21-ddb66cad4a26</uuid>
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
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/cache-1.qcow2"/><target dev="vda" bus="virtio"/></disk>
      <interface type="network"><mac address="52:54:00:1f:f2:39"/><source network="default"/><model type="virtio"/></interface>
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
    <name>proxy</name>
    <uuid>f29d0da9-953f-48f1-a09f-76b5a170b338</uuid>
    <title>Edge proxy</title>
    <description>Terminates TLS for the storefront.</description>
    <metadata>
      <virtloom:tags xmlns:virtloom="urn:virtloom:tags:1"><virtloom:tag>production</virtloom:tag><virtloom:tag>storefront</virtloom:tag></virtloom:tags>
      <libosinfo:libosinfo xmlns:libosinfo="http://libosinfo.org/xmlns/libvirt/domain/1.0"><libosinfo:os id="http://debian.org/debian/12"/></libosinfo:libosinfo>
    </metadata>
    <memory unit="KiB">4194304</memory>
    <currentMemory unit="KiB">4194304</currentMemory>
    <vcpu current="2">4</vcpu>
    <os><type arch="x86_64" machine="pc-q35-7.2">hvm</type><boot dev="hd"/></os>
    <features><acpi/><apic/></features>
    <cpu mode="host-model"/>
    <devices>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/proxy.qcow2"/><target dev="vda" bus="virtio"/></disk>
      <interface type="network"><mac address="52:54:00:0f:93:95"/><source network="default"/><model type="virtio"/></interface>
      <interface type="network"><mac address="52:54:00:65:0c:f9"/><source network="backend"/><model type="virtio"/></interface>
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
    <name>mail</name>
    <uuid>dbc496cb-8e81-473e-8bec-d7b03898d190</uuid>
    <title>Mail relay</title>
    <metadata>
      <virtloom:tags xmlns:virtloom="urn:virtloom:tags:1"><virtloom:tag>office</virtloom:tag></virtloom:tags>
      <libosinfo:libosinfo xmlns:libosinfo="http://libosinfo.org/xmlns/libvirt/domain/1.0"><libosinfo:os id="http://debian.org/debian/12"/></libosinfo:libosinfo>
    </metadata>
    <memory unit="KiB">4194304</memory>
    <currentMemory unit="KiB">4194304</currentMemory>
    <vcpu current="2">4</vcpu>
    <os><type arch="x86_64" machine="pc-q35-7.2">hvm</type><boot dev="hd"/></os>
    <features><acpi/><apic/></features>
    <cpu mode="host-model"/>
    <devices>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/mail.qcow2"/><target dev="vda" bus="virtio"/></disk>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/mail-data.qcow2"/><target dev="vdb" bus="virtio"/></disk>
      <interface type="network"><mac address="52:54:00:22:4a:6b"/><source network="default"/><model type="virtio"/></interface>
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
    <sim:backups folder="/var/backups/machines" hoursAgo="100 5"/>
  </domain>
  <domain type="kvm">
    <name>queue-1</name>
    <uuid>92276658-1e27-41c0-8a6a-63ec24ede6a4</uuid>
    <metadata>
      <virtloom:tags xmlns:virtloom="urn:virtloom:tags:1"><virtloom:tag>production</virtloom:tag></virtloom:tags>
      <libosinfo:libosinfo xmlns:libosinfo="http://libosinfo.org/xmlns/libvirt/domain/1.0"><libosinfo:os id="http://debian.org/debian/12"/></libosinfo:libosinfo>
    </metadata>
    <memory unit="KiB">8388608</memory>
    <currentMemory unit="KiB">8388608</currentMemory>
    <vcpu current="4">8</vcpu>
    <os><type arch="x86_64" machine="pc-q35-7.2">hvm</type><boot dev="hd"/></os>
    <features><acpi/><apic/></features>
    <cpu mode="host-model"/>
    <devices>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/queue-1.qcow2"/><target dev="vda" bus="virtio"/></disk>
      <interface type="network"><mac address="52:54:00:4e:8f:d0"/><source network="default"/><model type="virtio"/></interface>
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
    <name>reports</name>
    <uuid>94e3bf91-1a61-4be2-ae44-158bae97ba94</uuid>
    <title>Nightly reports</title>
    <metadata>
      <virtloom:tags xmlns:virtloom="urn:virtloom:tags:1"><virtloom:tag>office</virtloom:tag></virtloom:tags>
      <libosinfo:libosinfo xmlns:libosinfo="http://libosinfo.org/xmlns/libvirt/domain/1.0"><libosinfo:os id="http://debian.org/debian/12"/></libosinfo:libosinfo>
    </metadata>
    <memory unit="KiB">33554432</memory>
    <currentMemory unit="KiB">33554432</currentMemory>
    <vcpu current="8">16</vcpu>
    <os><type arch="x86_64" machine="pc-q35-7.2">hvm</type><boot dev="hd"/></os>
    <features><acpi/><apic/></features>
    <cpu mode="host-model"/>
    <devices>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/reports.qcow2"/><target dev="vda" bus="virtio"/></disk>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/reports-data.qcow2"/><target dev="vdb" bus="virtio"/></disk>
      <interface type="network"><mac address="52:54:00:92:a3:30"/><source network="default"/><model type="virtio"/></interface>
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
    <test:domainsnapshot>
      <name>year-end</name><state>shutoff</state><creationTime>1735837245</creationTime>
      <description>The figures as the auditors saw them.</description>
    </test:domainsnapshot>
    <test:domainsnapshot>
      <name>before-upgrade</name><state>shutoff</state><creationTime>1743498902</creationTime><parent><name>year-end</name></parent><active>1</active>
      <description>Before the new reporting engine.</description>
    </test:domainsnapshot>
  </domain>
  <domain type="kvm">
    <name>legacy-erp</name>
    <uuid>b64ce422-8c38-4b29-98f1-35d25f557203</uuid>
    <title>Old ERP (read-only)</title>
    <description>Kept for audits. Start it on request only.</description>
    <metadata>
      <virtloom:tags xmlns:virtloom="urn:virtloom:tags:1"><virtloom:tag>office</virtloom:tag></virtloom:tags>
      <libosinfo:libosinfo xmlns:libosinfo="http://libosinfo.org/xmlns/libvirt/domain/1.0"><libosinfo:os id="http://centos.org/centos/7.0"/></libosinfo:libosinfo>
    </metadata>
    <memory unit="KiB">16777216</memory>
    <currentMemory unit="KiB">16777216</currentMemory>
    <vcpu current="4">8</vcpu>
    <os><type arch="x86_64" machine="pc-q35-7.2">hvm</type><boot dev="hd"/></os>
    <features><acpi/><apic/></features>
    <cpu mode="host-model"/>
    <devices>
      <disk type="file" device="disk"><driver name="qemu" type="qcow2"/><source file="/var/lib/libvirt/images/legacy-erp.qcow2"/><target dev="vda" bus="virtio"/></disk>
      <interface type="network"><mac address="52:54:00:10:90:0f"/><source network="default"/><model type="virtio"/></interface>
      <serial type="pty"/>
      <channel type="unix"><target type="virtio" name="org.qemu.guest_agent.0"/></channel>
      <input type="tablet" bus="usb"/>
      <graphics type="vnc" autoport="yes" listen="127.0.0.1"/>
      <video><model type="virtio"/></video>
      <memballoon model="virtio"/>
      <controller type="usb" index="0" model="qemu-xhci"/><controller type="sata" index="0"/><controller type="virtio-serial" index="0"/>
      <controller type="pci" index="0" model="pcie-root"/><controller type="pci" index="1" model="pcie-root-port"/>
    </devices>
    <test:runstate>5</test:runstate><sim:reason>5</sim:reason><test:hasmanagedsave/>
  </domain>
  <network>
    <name>default</name>
    <uuid>ae2eb154-7f15-4524-b4b9-b5df9e7769b1</uuid>
    <forward mode="nat"/><bridge name="virbr0"/>
    <ip address="192.168.122.1" netmask="255.255.255.0"><dhcp><range start="192.168.122.2" end="192.168.122.254"/><host mac="52:54:00:0f:93:95" name="proxy" ip="192.168.122.253"/></dhcp></ip>
    <dns><host ip="192.168.122.253"><hostname>proxy.example.org</hostname></host></dns>
    <portgroup name="limited"><bandwidth><inbound average="12800"/><outbound average="12800"/></bandwidth></portgroup>
  </network>
  <network>
    <name>backend</name>
    <uuid>506bf2ef-c6f8-4718-ad76-b07e881ed162</uuid>
    <bridge name="virbr1"/>
    <ip address="192.168.200.1" netmask="255.255.255.0"><dhcp><range start="192.168.200.2" end="192.168.200.254"/></dhcp></ip>
  </network>
  <pool type="dir">
    <name>default</name>
    <uuid>7403e430-ec66-4787-95e7-61d17731af10</uuid>
    <capacity unit="TiB">4</capacity>
    <target><path>/var/lib/libvirt/images</path></target>
    <volume><name>web-1.qcow2</name><capacity unit="GiB">40</capacity><allocation unit="MiB">15597</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>web-2.qcow2</name><capacity unit="GiB">40</capacity><allocation unit="MiB">13279</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>db-primary.qcow2</name><capacity unit="GiB">40</capacity><allocation unit="MiB">11873</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>db-primary-data.qcow2</name><capacity unit="GiB">800</capacity><allocation unit="MiB">483258</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>cache-1.qcow2</name><capacity unit="GiB">20</capacity><allocation unit="MiB">4934</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>proxy.qcow2</name><capacity unit="GiB">20</capacity><allocation unit="MiB">7170</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>mail.qcow2</name><capacity unit="GiB">20</capacity><allocation unit="MiB">9165</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>mail-data.qcow2</name><capacity unit="GiB">200</capacity><allocation unit="MiB">76131</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>queue-1.qcow2</name><capacity unit="GiB">40</capacity><allocation unit="MiB">17384</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>reports.qcow2</name><capacity unit="GiB">40</capacity><allocation unit="MiB">20663</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>reports-data.qcow2</name><capacity unit="GiB">400</capacity><allocation unit="MiB">96911</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>legacy-erp.qcow2</name><capacity unit="GiB">120</capacity><allocation unit="MiB">56029</allocation><target><format type="qcow2"/></target></volume>
    <volume><name>debian-installer.iso</name><capacity unit="GiB">1</capacity><allocation unit="MiB">289</allocation><target><format type="iso"/></target></volume>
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
    <start mode="onboot"/><mac address="02:00:00:00:00:10"/><link state="up"/>
    <protocol family="ipv4"><ip address="192.0.2.10" prefix="24"/></protocol>
  </interface>
  <filter name="no-smtp" chain="root"><rule action="drop" direction="out"><tcp dstportstart="25"/></rule></filter>
  <secret private="yes"><description>Storage cluster</description><usage type="ceph"><name>client.libvirt</name></usage></secret>
</node>
