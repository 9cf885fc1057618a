<?xml version="1.0"?>
<platform version="4.1">
  <zone id="office" routing="Full">
    <host id="desk" speed="2Gf">
      <prop id="room" value="12"/>
      <disk id="scratch" read_bw="20MBps" write_bw="10MBps">
        <prop id="mount" value="/scratch"/>
      </disk>
    </host>
    <host id="server" speed="1Gf"/>
    <link id="cable" bandwidth="1MBps" latency="1s"/>
    <route src="desk" dst="server"><link_ctn id="cable"/></route>
  </zone>
</platform>
