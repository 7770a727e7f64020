<node xmlns:test="http://libvirt.org/schemas/domain/test/1.0">
  <cpu><nodes>1</nodes><sockets>1</sockets><cores>300</cores><threads>1</threads><active>300</active></cpu>
  <memory>1073741824</memory>
  <domain type="test">
    <name>=wide, "big"</name><uuid>00000000-0000-4000-8000-000000000001</uuid>
    <memory unit="GiB">64</memory><vcpu>96</vcpu><os><type>hvm</type></os>
    <devices>
      <disk type="file" device="disk"><source file="/images/one.qcow2"/><target dev="vda" bus="virtio"/></disk>
      <interface type="network"><source network="lan"/><target dev="testnet0"/></interface>
    </devices>
  </domain>
  <domain type="test">
    <name>small</name><uuid>00000000-0000-4000-8000-000000000002</uuid>
    <memory unit="GiB">1</memory><vcpu>2</vcpu><os><type>hvm</type></os>
  </domain>
</node>
