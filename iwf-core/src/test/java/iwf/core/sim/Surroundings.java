package iwf.core.sim;

/** All that outlives a restart of the gateway. */
record Surroundings(
    World world,
    Town town,
    Weather weather,
    Disk disk,
    Emergencies emergencies,
    Radioland radios,
    Mcptt mcptt) {
  static Surroundings of(World world) {
    Town town = new Town(world);
    Weather weather = new Weather(world);
    Disk disk = new Disk(world, weather);
    Emergencies emergencies = new Emergencies(world, town, disk);
    return new Surroundings(
        world,
        town,
        weather,
        disk,
        emergencies,
        new Radioland(world, weather, town, emergencies),
        new Mcptt(world, weather, emergencies));
  }
}
