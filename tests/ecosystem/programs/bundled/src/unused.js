const rates = { name: "SHAKEN" };

export const unusedModule = (amount) => `${rates.name} ${amount}`;
