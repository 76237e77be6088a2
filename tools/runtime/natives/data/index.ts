export const DATA_NATIVES = {};
