const { build } = require('./host/package');
const { main } = require('./host/run');

main(build);
