export const TEXT_NATIVES = {};
