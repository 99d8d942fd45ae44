import express from 'express';

/** The two majors differ in their path syntax, and in what their parsers leave on a request. */
export const isExpress4 = 'lazyrouter' in express.application;
