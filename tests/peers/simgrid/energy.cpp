// Does what a table says to the hosts, and prints each one's joules at the end, by the host energy plugin.
#include "common.hpp"

#include <simgrid/plugins/energy.h>

int main(int argc, char** argv)
{
  Driver driver(argc, argv);
  driver.expect(4, "energy PLATFORM.xml STEPS.csv CONTROLLING_HOST END");
  sg_host_energy_plugin_init();
  driver.engine.load_platform(driver.args[0]);
  auto* controller = driver.host(driver.args[2]);

  // A step is "compute", with its flop on one core, or "off" or "on".
  read_csv(driver.args[1], "time,host,step,flop", [&](const std::vector<std::string>& row) {
    auto* host = driver.host(row[1]);
    sg4::Actor::create("step", controller, [row, host] {
      sg4::this_actor::sleep_until(std::stod(row[0]));
      const double flop = std::stod(row[3]);
      if (row[2] == "off")
        host->turn_off();
      else if (row[2] == "on")
        host->turn_on();
      else if (host->is_on())
        sg4::Actor::create("work", host, [flop] { sg4::this_actor::execute(flop); });
    });
  });

  sg4::Actor::create("reader", controller, [&] {
    sg_host_energy_update_all(); // or the plugin takes a host for being at pstate 0 until its first change
    sg4::this_actor::sleep_until(std::stod(driver.args[3]));
    for (auto* host : driver.hosts())
      std::printf("%s,%.17g\n", host->get_cname(), sg_host_get_consumed_energy(host));
    leave();
  });
  driver.engine.run();
  die("the run ended before the hosts were read");
}
