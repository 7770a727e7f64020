<node xmlns:test="http://libvirt.org/schemas/domain/test/1.0">
  <cpu><nodes>1</nodes><sockets>2</sockets><cores>4</cores><threads>1</threads><active>6</active></cpu>
  <memory>16777216</memory>
  <domain type="test">
    <name>größe 日本</name><uuid>00000000-0000-4000-8000-000000000001</uuid>
    <memory unit="GiB">2</memory><vcpu current="2">4</vcpu><os><type>hvm</type></os>
    <devices>
      <disk type="file" device="disk"><source file="/images/one.qcow2"/><target dev="vda" bus="virtio"/></disk>
      <disk type="file" device="disk"><source file="/images/two.qcow2"/><target dev="vdb" bus="virtio"/></disk>
      <interface type="network"><mac address="52:54:00:00:00:01"/><source network="lan"/></interface>
    </devices>
  </domain>
  <domain type="test">
    <name>a&amp;b &lt;i&gt;</name><uuid>00000000000040008000000000000002</uuid>
    <memory>65536</memory><os><type>hvm</type></os><test:runstate>3</test:runstate>
  </domain>
  <domain type="test">
    <name>-dash</name><uuid>00000000-0000-4000-8000-000000000003</uuid>
    <memory>65536</memory><os><type>hvm</type></os><test:runstate>5</test:runstate>
  </domain>
  <domain type="test">
    <name>saved</name><title>Kept for later</title>
    <memory>65536</memory><os><type>hvm</type></os><test:runstate>5</test:runstate><test:hasmanagedsave/>
  </domain>
  <domain type="test"><name>crashed</name><memory>65536</memory><os><type>hvm</type></os><test:runstate>6</test:runstate></domain>
  <domain type="test"><name>asleep</name><memory>65536</memory><os><type>hvm</type></os><test:runstate>7</test:runstate></domain>
  <domain type="test"><name>fleeting</name><memory>65536</memory><os><type>hvm</type></os><test:transient/></domain>
  <network><name>lan</name><bridge name="virbr7"/></network>
  <pool type="dir"><name>images</name><target><path>/images</path></target></pool>
</node>
