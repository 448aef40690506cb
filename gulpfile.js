const { src, dest, parallel } = require('gulp');
const { writePreviews } = require('./scripts/previews');

const copyFiles = () =>
	src(['icons/*.svg', 'nodes/**/*.node.json'], { base: '.' }).pipe(dest('dist'));

exports.assets = parallel(copyFiles, writePreviews);
