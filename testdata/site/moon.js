// Estimates the phase from the mean length of the month, which is right to within a day.
const DAYS_PER_MONTH = 29.530589;
const A_NEW_MOON = Date.UTC(2000, 0, 6, 18, 14);

const age = ((Date.now() - A_NEW_MOON) / 86400000) % DAYS_PER_MONTH;
const lit = Math.round(50 * (1 - Math.cos((2 * Math.PI * age) / DAYS_PER_MONTH)));
const trend = age < DAYS_PER_MONTH / 2 ? "waxing" : "waning";

document.getElementById("tonight").textContent = `Tonight it is about ${lit}% lit, and ${trend}.`;
