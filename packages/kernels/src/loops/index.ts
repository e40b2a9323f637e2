export * from './vector.js';

export * from './sparse-product.js';
