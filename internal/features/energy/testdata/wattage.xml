<?xml version="1.0"?>
<platform version="4.1">
  <zone id="all" routing="Full">
    <zone id="single" routing="Full">
      <host id="three" core="4" speed="2Gf,1Gf" pstate="1">
        <prop id="wattage_per_state" value="1:2:3, 10:20:60"/>
        <prop id="wattage_off" value="4"/>
      </host>
      <host id="two" core="4" speed="1Gf"><prop id="wattage_per_state" value="10:50"/></host>
      <host id="old" core="4" speed="1Gf">
        <prop id="watt_per_state" value="10:30:60"/>
        <prop id="watt_off" value="3"/>
      </host>
    </zone>
    <cluster id="c" prefix="n" suffix="" radical="0-1,5" speed="1Gf" bw="1GBps" lat="0s">
      <prop id="wattage_per_state" value="5:8"/>
    </cluster>
  </zone>
</platform>
