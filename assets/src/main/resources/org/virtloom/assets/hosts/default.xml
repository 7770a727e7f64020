<!-- test:///default, with the names, UUIDs and figures of libvirt's own. -->
<node>
  <domain type="test">
    <name>test</name>
    <uuid>6695eb01-f6a4-8304-79aa-97f2502e193f</uuid>
    <memory unit="KiB">8388608</memory>
    <currentMemory unit="KiB">2097152</currentMemory>
    <vcpu placement="static">2</vcpu>
    <os><type arch="i686">hvm</type><boot dev="hd"/></os>
    <clock offset="utc"/>
    <on_poweroff>destroy</on_poweroff>
    <on_reboot>restart</on_reboot>
    <on_crash>destroy</on_crash>
    <devices>
      <disk type="file" device="disk"><source file="/guest/diskimage1"/><target dev="vda" bus="virtio"/></disk>
      <interface type="network"><mac address="aa:bb:cc:dd:ee:ff"/><source network="default"/><target dev="testnet0"/></interface>
      <memballoon model="virtio"/>
    </devices>
  </domain>
  <network>
    <name>default</name>
    <uuid>dd8fe884-6c02-601e-7551-cca97df1c5df</uuid>
    <forward mode="nat"/>
    <bridge name="virbr0" stp="on" delay="0"/>
    <ip address="192.168.122.1" netmask="255.255.255.0">
      <dhcp><range start="192.168.122.2" end="192.168.122.254"/></dhcp>
    </ip>
  </network>
  <pool type="dir">
    <name>default-pool</name>
    <uuid>dfe224cb-28fb-8dd0-c4b2-64eb3f0f4566</uuid>
    <capacity unit="bytes">107374182400</capacity>
    <target><path>/default-pool</path></target>
  </pool>
</node>
