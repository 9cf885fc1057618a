<?xml version="1.0"?>
<platform version="4.1">
  <zone id="campus" routing="Floyd">
    <host id="lab" speed="1Gf"/>
    <host id="office" speed="1Gf"/>
    <host id="archive" speed="1Gf"/>
    <router id="switch"/>
    <link id="lab_cable" bandwidth="1Gbps" latency="1ms"/>
    <link id="office_cable" bandwidth="1Gbps" latency="1ms"/>
    <link id="uplink" bandwidth="10MBps" latency="2ms"/>
    <route src="lab" dst="switch"><link_ctn id="lab_cable"/></route>
    <route src="office" dst="switch"><link_ctn id="office_cable"/></route>
    <route src="switch" dst="archive"><link_ctn id="uplink"/></route>
  </zone>
</platform>
