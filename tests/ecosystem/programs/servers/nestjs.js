// The decorators are applied by hand, so that every runtime runs this file as it is.
import "reflect-metadata";
import { Controller, HttpCode, Module, Param, Post } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { ACTIONS, announce } from "./shop.js";

class Shop {
  async act({ action, item }) {
    return { count: await ACTIONS[action](item) };
  }
}
class App {}
Param()(Shop.prototype, "act", 0);
const method = Object.getOwnPropertyDescriptor(Shop.prototype, "act");
Reflect.decorate([Post(":action/:item"), HttpCode(200)], Shop.prototype, "act", method);
Controller()(Shop);
Module({ controllers: [Shop] })(App);

const app = await NestFactory.create(App, { logger: false });
announce((await app.listen(0, "127.0.0.1")).address().port);
